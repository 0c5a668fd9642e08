import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { promisify } from 'node:util';
import type { Environment } from '@/platform/config/config';
import { findProgram, findProgramFile } from '../../../scripts/lib/system-packages.mjs';

export { findProgram, findProgramFile };

export interface RunningProgram {
  /** Everything it has printed so far. */
  output(): string;
  stop(): Promise<void>;
}

export interface ProgramOptions {
  /** Its working and home folder, which is deleted once it ends. */
  folder: string;
  /** What it prints once it takes connections. */
  ready: RegExp;
  environment?: Environment;
  /** For one that signals its whole process group when it stops. */
  ownGroup?: boolean;
}

/** Runs a program such as PHP or Python to its end, and returns its standard output. */
export async function runProgram(
  command: string,
  args: string[],
  { folder, environment, input }: Partial<Omit<ProgramOptions, 'ready'>> & { input?: string | Buffer } = {},
): Promise<string> {
  const running = promisify(execFile)(findProgram(command), args, {
    cwd: folder,
    env: { NODE_ENV: 'production', PATH: process.env.PATH, LANG: 'C.UTF-8', ...environment },
    maxBuffer: 2 ** 26,
  });
  // A program may end without reading it all, and its exit status then tells why.
  running.child.stdin?.on('error', () => {}).end(input);
  return (await running).stdout;
}

/** Runs a server such as Caddy or nginx, with these settings only. It ends with this process at the latest. */
export async function startProgram(
  command: string,
  args: string[],
  { folder, ready, environment, ownGroup }: ProgramOptions,
): Promise<RunningProgram> {
  const child = spawn(isAbsolute(command) ? command : findProgram(command), args, {
    cwd: folder,
    env: { NODE_ENV: 'production', PATH: `${process.env.PATH}:/usr/sbin`, HOME: folder, ...environment },
    detached: ownGroup,
  });
  child.on('close', () => rmSync(folder, { recursive: true, force: true }));
  return whenReady(child, ready, () => child.kill());
}

/** Waits until a program prints `ready`. `end` stops it, when asked or when this process ends. */
export async function whenReady(
  child: ChildProcess,
  ready: RegExp,
  end: () => void,
): Promise<RunningProgram> {
  process.once('exit', end);
  const closed = new Promise((resolve) => child.on('close', resolve)).then(() => {
    process.off('exit', end);
  });

  let output = '';
  await new Promise<void>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text) => {
        output += text;
        if (ready.test(output)) resolve();
      });
    }
    child.on('error', reject);
    closed.then(() => reject(new Error(`${child.spawnargs.join(' ')} did not start:\n${output}`)));
  });
  return {
    output: () => output,
    stop() {
      end();
      return closed;
    },
  };
}
