import type { Command } from 'commander';
import { ensureOperatorsTenant, findOperatorsTenant } from '@/features/tenants/operators';
import { inviteOperator } from '@/journeys/operator/admins';
import { inTransaction } from '@/platform/db/transaction';
import { withRuntime } from '../command';
import { createKey, listKeys, revokeKey, withKeyOptions } from './api-key';

export function addOperatorCommands(program: Command): void {
  program
    .command('operator')
    .description('manage the people who run this installation')
    .command('invite')
    .description('mail someone a link with which to become an operator')
    .requiredOption('--email <email>', 'where to send it')
    .option('--name <name>', "the person's name")
    .action(
      withRuntime(async ({ services }, invitee: { email: string; name?: string }) => {
        const person = await inviteOperator(services, invitee);
        return {
          text: `Invited ${person.email} as an operator. A running server sends the mail.`,
          json: person,
        };
      }),
    );

  const keys = program.command('operator-key').description("manage the keys of the operator's API");

  withKeyOptions(keys.command('create'), 'write').action(
    withRuntime(({ services }, options: object) =>
      inTransaction(services, async (tx) => createKey(tx, await ensureOperatorsTenant(tx), options)),
    ),
  );

  keys
    .command('list')
    .description('list the keys, with those that ended in the last 30 days')
    .action(withRuntime(async ({ services }) => listKeys(services, await findOperatorsTenant(services))));

  keys
    .command('revoke')
    .description('end a key at once')
    .argument('<id>', 'as "operator-key list" shows it')
    .action(
      withRuntime(async ({ services }, _options, [keyId = '']) =>
        revokeKey(services, await findOperatorsTenant(services), keyId),
      ),
    );
}
