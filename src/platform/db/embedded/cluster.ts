import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../../clock';
import { SetupError } from '../../errors';
import { freePort } from '../../free-port';
import { createLauncher, type Launcher, POSTGRES_MAJOR } from './launcher';

export const SUPERUSER = 'portico';

interface Postmaster {
  pid: number;
  port: number;
  status: string;
}

/** Starts the cluster in `home` unless it is running, creating it the first time. Returns its port. */
export async function ensureRunning(home: string, password: string): Promise<number> {
  await waitFor(home, () => ['ready', undefined].includes(postmaster(home)?.status));
  const running = postmaster(home);
  if (running) return running.port;

  const launcher = createLauncher(home);
  if (!existsSync(join(home, 'data'))) await initialize(home, launcher, password);
  assertVersion(home);
  // After `kill -9` the file may name a zombie or a reused process id, which PostgreSQL takes for itself.
  forgetPostmaster(home);

  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'log_error_verbosity=terse'];
  const args = ['-D', `${launcher.home}/data`, '-p', String(port), ...settings.flatMap((s) => ['-c', s])];
  const child = launcher.launch('postgres', args);
  child.unref();
  await waitFor(home, () => child.exitCode !== null || postmaster(home)?.status === 'ready');
  if (child.exitCode !== null) throw failure(home, 'did not start');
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

function pidFileLines(home: string): string[] {
  try {
    return readFileSync(join(home, 'data', 'postmaster.pid'), 'utf8').split('\n');
  } catch {
    return [];
  }
}

function postmaster(home: string): Postmaster | undefined {
  const [pid = '', , , port, , , , status = 'starting'] = pidFileLines(home);
  return isPostgres(pid) ? { pid: Number(pid), port: Number(port), status: status.trim() } : undefined;
}

function isPostgres(pid: string): boolean {
  if (!/^\d+$/.test(pid)) return false;
  if (process.platform !== 'linux') return spawnSync('ps', ['-o', 'comm=', pid]).stdout.includes('postgres');
  try {
    return /\(postgres\) [^Z]/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Blanks only the process id, leaving PostgreSQL its check for backends that still use the data. */
function forgetPostmaster(home: string): void {
  const [pid, ...rest] = pidFileLines(home);
  const file = join(home, 'data', 'postmaster.pid');
  // PostgreSQL treats its parent's id as stale.
  if (pid) writeFileSync(file, [process.pid, ...rest].join('\n'));
  else rmSync(file, { force: true });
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
