import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import { storedSecret } from '../../config/stored-secret';
import { connect } from '../connect';
import { ensureRunning, SUPERUSER, stop } from './cluster';

export interface DatabaseHandle {
  url: string;
  release(): Promise<void>;
}

const HOLDER = 'portico-holder';

/**
 * The server and any number of commands share the data folder's cluster: the first starts it, each holds
 * one marked connection, and the last to leave stops it. A cluster left by a killed process is adopted.
 */
export async function openEmbeddedDatabase(dataDir: string): Promise<DatabaseHandle> {
  const password = storedSecret(dataDir, 'DATABASE_PASSWORD');
  const home = join(dataDir, 'postgres');
  mkdirSync(home, { recursive: true, mode: 0o700 });

  return exclusively(home, async () => {
    const url = `postgresql://${SUPERUSER}:${password}@127.0.0.1:${await ensureRunning(home, password)}/postgres`;
    const holder = await connect(url, HOLDER);
    const release = async () => {
      const others = await holder
        .query('SELECT FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()', [
          HOLDER,
        ])
        .catch(() => undefined);
      await holder.end();
      if (!others?.rowCount) await stop(home);
    };
    return { url, release: () => exclusively(home, release) };
  });
}

async function exclusively<T>(home: string, work: () => Promise<T>): Promise<T> {
  const unlock = await lockfile.lock(home, {
    stale: 4000,
    retries: { retries: 1500, minTimeout: 100, maxTimeout: 100 },
    // Only a stalled process loses the lock, and PostgreSQL's own lock file still guards the data.
    onCompromised: () => {},
  });
  try {
    return await work();
  } finally {
    await unlock().catch(() => {});
  }
}
