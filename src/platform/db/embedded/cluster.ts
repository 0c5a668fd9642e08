import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../../clock';
import { SetupError } from '../../errors';
import { freePort } from '../../free-port';
import { createLauncher, type Launcher, POSTGRES_MAJOR } from './launcher';
import { forgetPostmaster, postmaster } from './pid-file';

export const SUPERUSER = 'portico';

/** Starts the cluster in `home` unless it is running, creating it the first time. Returns its port. */
export async function ensureRunning(home: string, password: string, requiredPort?: number): Promise<number> {
  await waitFor(home, () => ['ready', undefined].includes(postmaster(home)?.status));
  const running = postmaster(home);
  if (running && running.port === (requiredPort ?? running.port)) return running.port;
  // A command that found the cluster dead has started it elsewhere, out of a running server's reach.
  if (running) throw failure(home, `is on port ${running.port}, not ${requiredPort}`);

  const launcher = createLauncher(home);
  if (!existsSync(join(home, 'data'))) await initialize(home, launcher, password);
  assertVersion(home);
  // After `kill -9` the file may name a zombie or a reused process id, which PostgreSQL takes for itself.
  forgetPostmaster(home);

  keepLastLog(home);
  const port = requiredPort ?? (await freePort());
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'log_error_verbosity=terse'];
  const args = ['-D', `${launcher.home}/data`, '-p', String(port), ...settings.flatMap((s) => ['-c', s])];
  const child = launcher.launch('postgres', args);
  child.unref();
  const hasEnded = () => (child.exitCode ?? child.signalCode) !== null;
  await waitFor(home, () => hasEnded() || postmaster(home)?.status === 'ready');
  if (hasEnded()) throw failure(home, 'did not start');
  return port;
}

export async function stop(home: string): Promise<void> {
  const running = postmaster(home);
  if (!running) return;
  process.kill(running.pid, 'SIGINT');
  await waitFor(home, () => !postmaster(home));
}

/** Builds the cluster beside its place and renames it in, so that an interrupted first start leaves none. */
async function initialize(home: string, launcher: Launcher, password: string): Promise<void> {
  const draft = `draft-${process.pid}`;
  const passwordFile = join(home, 'password');
  writeFileSync(passwordFile, password, { mode: 0o600 });
  launcher.handOver(passwordFile);
  const [exitCode] = await once(
    launcher.launch('initdb', [
      `--pgdata=${launcher.home}/${draft}`,
      `--pwfile=${launcher.home}/password`,
      `--username=${SUPERUSER}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ]),
    'exit',
  );
  rmSync(passwordFile);
  if (exitCode !== 0) throw failure(home, 'could not be set up');
  renameSync(join(home, draft), join(home, 'data'));
}

function assertVersion(home: string): void {
  const stored = readFileSync(join(home, 'data', 'PG_VERSION'), 'utf8').trim();
  if (stored !== POSTGRES_MAJOR) {
    throw new SetupError(
      `${home} holds PostgreSQL ${stored} data, but this Portico embeds ${POSTGRES_MAJOR}.`,
    );
  }
}

/** Each launch starts the log afresh, and the last run's says why it ended. A failed start's is not kept. */
function keepLastLog(home: string): void {
  const log = join(home, 'postgres.log');
  if (existsSync(log) && readFileSync(log).includes('ready to accept connections'))
    renameSync(log, `${log}.1`);
}

async function waitFor(home: string, isDone: () => boolean): Promise<void> {
  const deadline = performance.now() + 2 * MINUTE;
  while (!isDone()) {
    if (performance.now() > deadline) throw failure(home, 'is not responding');
    await sleep(25);
  }
}

function failure(home: string, what: string): SetupError {
  const log = join(home, 'postgres.log');
  const cause = existsSync(log) && /(?:FATAL|error):\s+(.*)/.exec(readFileSync(log, 'utf8'))?.[1];
  return new SetupError(`The embedded PostgreSQL ${what}${cause ? `: ${cause}` : ''}. See ${log}`);
}
