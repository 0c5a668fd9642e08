import { once } from 'node:events';
import { type Command, Option } from 'commander';
import { OPERATOR } from '@/features/audit/record';
import { ENCODINGS } from '@/features/imports/encodings';
import { exportUsers } from '@/features/imports/export';
import { BYTE_ORDER_MARK, type CsvTable, csvText } from '@/platform/csv/write';
import { tenantNamed, withRuntime } from '../command';
import type { ImportFlags } from '../users-import';

interface ExportFlags {
  tenant: string;
  withCredentials?: boolean;
  bom?: boolean;
}

async function* jsonText({ header, pages }: CsvTable): AsyncGenerator<string> {
  let separator = '';
  yield '[';
  for await (const rows of pages) {
    for (const row of rows) {
      yield separator + JSON.stringify(Object.fromEntries(header.map((column, at) => [column, row[at]])));
      separator = ',';
    }
  }
  yield ']\n';
}

/** Stops without a fuss when the reader has had enough, as `head` does. */
async function writeOut(start: string, texts: AsyncIterable<string>): Promise<void> {
  const { stdout } = process;
  let failure: NodeJS.ErrnoException | undefined;
  stdout.on('error', (error) => {
    failure = error;
  });
  stdout.write(start);
  for await (const text of texts) {
    if (failure) break;
    if (!stdout.write(text)) await once(stdout, 'drain').catch(() => {});
  }
  if (failure && failure.code !== 'EPIPE') throw failure;
}

export function addUsersCommands(program: Command): void {
  const users = program.command('users').description("move a tenant's accounts in and out");
  users
    .command('import')
    .description("import Portico's CSV, or an export of Auth0, Clerk, Supabase, Keycloak, Firebase or WHMCS")
    .argument('<file>', 'the file, or - for standard input')
    .requiredOption('--tenant <slug>', 'the tenant to import into')
    .option('--dry-run', 'report what would happen, and change nothing')
    .addOption(new Option('--encoding <name>', 'the code page, in place of a guess').choices(ENCODINGS))
    .option('--firebase-config <file>', "a file with the Firebase project's password hash parameters")
    .action(
      withRuntime(async ({ services }, flags: ImportFlags, [path = '']) => {
        // Not loaded with the program, which is also the server.
        const { importUsers } = await import('../users-import');
        return importUsers(services, path, { ...flags, json: program.opts().json });
      }),
    );
  users
    .command('export')
    .description("write a tenant's accounts to standard output as Portico's CSV")
    .requiredOption('--tenant <slug>', 'the tenant to export')
    .option('--with-credentials', 'add password hashes and authenticator secrets')
    .option('--bom', 'start with the byte-order mark that Excel needs to show accents')
    .action(
      withRuntime(async ({ services }, { tenant: slug, withCredentials, bom }: ExportFlags) => {
        const { id } = await tenantNamed(services, slug);
        const table = await exportUsers(services, OPERATOR, id, { withCredentials });
        await writeOut(bom ? BYTE_ORDER_MARK : '', program.opts().json ? jsonText(table) : csvText(table));
        return undefined;
      }),
    );
}
