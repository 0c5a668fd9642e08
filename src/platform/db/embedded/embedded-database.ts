import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Client } from 'pg';
import type { Logger } from 'pino';
import lockfile from 'proper-lockfile';
import { SECOND } from '../../clock';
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
 * one marked connection, and the last to leave stops it. A cluster left by a killed process is adopted,
 * and one that dies while it is held is started again.
 */
export async function openEmbeddedDatabase(dataDir: string, log?: Logger): Promise<DatabaseHandle> {
  const password = storedSecret(dataDir, 'DATABASE_PASSWORD');
  const home = join(dataDir, 'postgres');
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const urlOn = (port: number) => `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;
  let holder: Client | undefined;
  let released = false;

  async function hold(requiredPort?: number): Promise<number> {
    const port = await ensureRunning(home, password, requiredPort);
    holder = await connect(urlOn(port), HOLDER);
    holder.once('end', () => revive(port));
    return port;
  }

  /** On the same port, because the pools keep their URL. */
  async function revive(port: number): Promise<void> {
    holder = undefined;
    if (!released) log?.error('the embedded PostgreSQL went away, and is being started again');
    while (!released && !holder) {
      await exclusively(home, async () => released || hold(port)).catch((err) => {
        log?.error({ err }, 'the embedded PostgreSQL is not back yet');
        return pause(SECOND);
      });
    }
  }

  async function leave(): Promise<void> {
    const others = await holder
      ?.query('SELECT FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()', [
        HOLDER,
      ])
      .catch(() => undefined);
    await holder?.end();
    if (!others?.rowCount) await stop(home);
  }

  return {
    url: urlOn(await exclusively(home, hold)),
    release() {
      released = true;
      return exclusively(home, leave);
    },
  };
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
