import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import type { Client } from 'pg';
import { SetupError } from '../errors';
import { PACKAGE_ROOT } from '../package-root';
import { withConnection } from './connect';

export interface Migration {
  name: string;
  sql: string;
}

// Prisma's own lock and ledger, so that `prisma migrate deploy` agrees with this runner, which exists
// because Prisma's needs an engine that is downloaded at install time.
const PRISMA_LOCK = 72707369;
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY,
  checksum VARCHAR(64) NOT NULL,
  finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL,
  logs TEXT,
  rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
  applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** Applies what is missing, the queue's schema included, and returns the names applied. */
export function migrate(url: string, { upTo }: { upTo?: string } = {}): Promise<string[]> {
  return withConnection(url, async (client) => {
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    const pending = (await pendingMigrations(client)).filter(({ name }) => !upTo || name <= upTo);
    await client.query(CREATE_LEDGER);
    for (const migration of pending) await apply(client, migration);
    await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
    return pending.map(({ name }) => name);
  });
}

/** Reads only. Refuses a database that a newer or a different program has migrated. */
export async function pendingMigrations(client: Client): Promise<Migration[]> {
  const applied = await appliedChecksums(client);
  assertKnownMigrations(applied, 'database');
  return bundledMigrations().filter(({ name }) => !applied.has(name));
}

export function assertKnownMigrations(applied: Map<string, string>, holder: 'database' | 'backup'): void {
  const bundled = bundledMigrations();
  for (const [name, checksum] of applied) {
    const migration = bundled.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new SetupError(
        `The ${holder} is newer than this Portico (it has migration ${name}). Upgrade Portico.`,
      );
    }
    if (checksumOf(migration) !== checksum) {
      throw new SetupError(
        `Migration ${name} differs from the one this ${holder} ran. Restore the original file.`,
      );
    }
  }
}

export function bundledMigrations(): Migration[] {
  const folder = join(PACKAGE_ROOT, 'prisma', 'migrations');
  return readdirSync(folder)
    .filter((name) => /^\d/.test(name))
    .sort()
    .map((name) => ({ name, sql: readFileSync(join(folder, name, 'migration.sql'), 'utf8') }));
}

export async function appliedChecksums(client: Client): Promise<Map<string, string>> {
  const ledger = await client.query(`SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL`);
  if (!ledger.rowCount) return new Map();
  const { rows } = await client.query<[string, string]>({
    text: 'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL',
    rowMode: 'array',
  });
  return new Map(rows);
}

function checksumOf({ sql }: Migration): string {
  return createHash('sha256').update(sql).digest('hex');
}

/** A failure leaves the transaction open, and closing the connection rolls it back. */
async function apply(client: Client, migration: Migration): Promise<void> {
  await client.query('BEGIN');
  await client.query(migration.sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksumOf(migration), migration.name],
  );
  await client.query('COMMIT');
}
