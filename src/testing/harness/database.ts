import { randomBytes } from 'node:crypto';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Pool } from 'pg';
import { withConnection } from '@/platform/db/connect';
import { type DatabaseHandle, openEmbeddedDatabase } from '@/platform/db/embedded/embedded-database';

/** Readable by all, because a server that root starts goes on as another user. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'portico-test-'));
  chmodSync(folder, 0o755);
  return folder;
}

/** A throwaway embedded PostgreSQL, or the server in TEST_DATABASE_URL. */
export async function startTestCluster(): Promise<DatabaseHandle> {
  if (process.env.TEST_DATABASE_URL) return { url: process.env.TEST_DATABASE_URL, release: async () => {} };
  const folder = temporaryFolder();
  const first = await openEmbeddedDatabase(folder);
  await withConnection(first.url, async (client) => {
    await client.query('ALTER SYSTEM SET fsync = off');
    // Each worker may be running two servers beside its own pool. This setting needs the restart.
    await client.query('ALTER SYSTEM SET max_connections = 200');
  });
  await first.release();
  const { url, release } = await openEmbeddedDatabase(folder);
  return { url, release: () => release().then(() => rmSync(folder, { recursive: true })) };
}

/** Creates a database on the server of `url`: empty, or a copy of the one that `url` names. */
export async function createDatabase(url: string, { copy = false } = {}): Promise<string> {
  const name = `portico_${randomBytes(6).toString('hex')}`;
  const template = copy ? new URL(url).pathname.slice(1) : 'template0';
  const named = (database: string) => Object.assign(new URL(url), { pathname: database }).href;
  await withConnection(named('postgres'), (client) =>
    client.query(`CREATE DATABASE ${name} TEMPLATE ${template}`),
  );
  return named(name);
}

/** Every row of every table, the queue's included, as text. */
export function dumpDatabase(url: string): Promise<string> {
  return withConnection(url, dumpThrough);
}

/** The same, several times faster on a connection that has read the tables before. */
export async function dumpThrough(connection: Pick<Pool, 'query'>): Promise<string> {
  const tables = await connection.query<{ query: string | null }>(`
    SELECT string_agg(format('SELECT %L AS name, t::text AS line FROM %s t', name, name), ' UNION ALL ') AS query
    FROM pg_tables, format('%I.%I', schemaname, tablename) AS name
    WHERE schemaname IN ('public', 'graphile_worker')`);
  const query = tables.rows[0]?.query;
  if (!query) return '';
  const { rows } = await connection.query<{ name: string; line: string }>(`${query} ORDER BY name, line`);
  return rows.map(({ name, line }) => `${name} ${line}\n`).join('');
}
