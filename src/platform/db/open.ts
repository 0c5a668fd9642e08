import type { Logger } from 'pino';
import type { Config } from '../config/config';
import { SetupError } from '../errors';
import { withConnection } from './connect';
import { type DatabaseHandle, openEmbeddedDatabase } from './embedded/embedded-database';

/** The outside database if one is set and answers, or else the embedded one. */
export async function openDatabase({ database, dataDir }: Config, log?: Logger): Promise<DatabaseHandle> {
  if (!database.url) return openEmbeddedDatabase(dataDir, log);
  await assertReachable('DATABASE_URL', database.url);
  if (database.pooledUrl) await assertReachable('DATABASE_URL_POOLED', database.pooledUrl);
  return { url: database.url, release: async () => {} };
}

async function assertReachable(variable: string, url: string): Promise<void> {
  try {
    await withConnection(url, (client) => client.query('SELECT'));
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      `${variable} does not work (${message || code}). Check the URL, and that the server is up.`,
    );
  }
}
