import { type Command, Option } from 'commander';
import {
  type ApiKeySummary,
  createApiKey,
  listApiKeys,
  newApiKeyInput,
  revokeApiKey,
} from '@/features/api-keys/api-keys';
import { OPERATOR } from '@/features/audit/record';
import type { ApiKeyAccess, Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Outcome, tenantNamed, withRuntime } from '../command';

function describe({ id, name, access, status, lastFour, expiresAt, lastUsedAt }: ApiKeySummary): string {
  const day = (date: Date | null) => date?.toISOString().slice(0, 10) ?? 'never';
  const dates = `expires ${day(expiresAt).padEnd(10)}  last used ${day(lastUsedAt).padEnd(10)}`;
  return `${id}  …${lastFour}  ${access.padEnd(5)}  ${status.padEnd(7)}  ${dates}  ${name}`;
}

export async function listKeys(services: Services, tenant: Tenant | null): Promise<Outcome> {
  const list = tenant ? await listApiKeys(services, tenant.id) : [];
  return { text: list.map(describe).join('\n') || 'There are no keys.', json: list };
}

export async function revokeKey(services: Services, tenant: Tenant | null, keyId: string): Promise<Outcome> {
  const key = await revokeApiKey(services, OPERATOR, tenant?.id ?? '', keyId.trim());
  return { text: `Revoked ${key.name}.`, json: key };
}

export function withKeyOptions(create: Command, access: ApiKeyAccess): Command {
  return create
    .description('create a key and print it, this once')
    .requiredOption('--name <name>', 'what it is for')
    .addOption(
      new Option('--access <access>', 'write also allows changes').choices(['read', 'write']).default(access),
    )
    .option('--expires-in-days <days>', 'without this it lasts until revoked', Number);
}

export async function createKey(services: Services, { id }: Tenant, options: object): Promise<Outcome> {
  const created = await createApiKey(services, OPERATOR, id, newApiKeyInput.parse(options));
  // Standard output holds the key alone, for `KEY=$(portico api-key create …)`.
  console.error(`Created key ${created.id}. Store it now: it cannot be shown again.`);
  return { text: created.key, json: created };
}

export function addApiKeyCommands(program: Command): void {
  const keys = program.command('api-key').description("manage a tenant's API keys");

  const create = keys.command('create').requiredOption('--tenant <slug>', 'the tenant it belongs to');
  withKeyOptions(create, 'read').action(
    withRuntime(async ({ services }, options: { tenant: string }) =>
      createKey(services, await tenantNamed(services, options.tenant), options),
    ),
  );

  keys
    .command('list')
    .description('list the keys, with those that ended in the last 30 days')
    .requiredOption('--tenant <slug>', 'the tenant they belong to')
    .action(
      withRuntime(async ({ services }, { tenant }: { tenant: string }) =>
        listKeys(services, await tenantNamed(services, tenant)),
      ),
    );

  keys
    .command('revoke')
    .description('end a key at once')
    .argument('<id>', 'as "api-key list" shows it')
    .requiredOption('--tenant <slug>', 'the tenant it belongs to')
    .action(
      withRuntime(async ({ services }, { tenant }: { tenant: string }, [keyId = '']) =>
        revokeKey(services, await tenantNamed(services, tenant), keyId),
      ),
    );
}
