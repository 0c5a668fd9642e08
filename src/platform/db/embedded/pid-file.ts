import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Postmaster {
  pid: number;
  port: number;
  status: string;
}

const fileIn = (home: string) => join(home, 'data', 'postmaster.pid');

/** The cluster's main process, if it is alive. */
export function postmaster(home: string): Postmaster | undefined {
  const [pid = '', , , port, , , , status = 'starting'] = linesOf(home);
  return isPostgres(pid) ? { pid: Number(pid), port: Number(port), status: status.trim() } : undefined;
}

/** Blanks only the process id, leaving PostgreSQL its check for backends that still use the data. */
export function forgetPostmaster(home: string): void {
  const [pid, ...rest] = linesOf(home);
  // PostgreSQL treats its parent's id as stale.
  if (pid) writeFileSync(fileIn(home), [process.pid, ...rest].join('\n'));
  else rmSync(fileIn(home), { force: true });
}

function linesOf(home: string): string[] {
  try {
    return readFileSync(fileIn(home), 'utf8').split('\n');
  } catch {
    return [];
  }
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
