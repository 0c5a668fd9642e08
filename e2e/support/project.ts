import { execFile, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '@/platform/free-port';
import type { DemoSignIn } from '@/server/demo';
import { type RunningProgram, whenReady } from '@/testing/harness/program';

/** As a fresh terminal has it: what `npm test` adds describes this checkout. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(command|package|lifecycle|config_(local_prefix|save_exact))|INIT_CWD|NODE_ENV|FORCE_COLOR)/.test(
        name,
      ),
  ),
);

/** Runs a program in a folder, and returns its standard output or fails with all that it printed. */
export async function runIn(
  cwd: string,
  [program, ...args]: string[],
  PATH = process.env.PATH,
): Promise<string> {
  const running = promisify(execFile)(program, args, {
    cwd,
    env: { ...environment, PATH },
    maxBuffer: 2 ** 26,
  });
  const { stdout } = await running.catch((error) =>
    Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
  );
  return stdout;
}

/** Starts a program as a terminal does, in a process group of its own, so that stopping it is what Ctrl-C does. */
export function startIn(
  cwd: string,
  [program, ...args]: string[],
  ready: string,
  env: Record<string, string | undefined>,
): Promise<RunningProgram> {
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  return whenReady(child, new RegExp(ready), () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), 'SIGINT');
  });
}

export function demoUserIn(dataFolder: string, email: string): DemoSignIn {
  const demo: DemoSignIn[] = JSON.parse(readFileSync(join(dataFolder, 'demo.json'), 'utf8'));
  return demo.find((user) => user.email === email) as DemoSignIn;
}

export interface Served extends RunningProgram {
  url: string;
  demoUser(email: string): DemoSignIn;
}

/** Starts Portico in a folder as its user would: local mode, with nothing set but the port. */
export async function serveIn(cwd: string, command: string[], PATH = process.env.PATH): Promise<Served> {
  const port = await freePort();
  const env = { PATH, HOME: process.env.HOME, PORT: String(port) };
  return {
    ...(await startIn(cwd, command, 'Portico is ready', env)),
    url: `http://localhost:${port}`,
    demoUser: (email) => demoUserIn(join(cwd, '.portico'), email),
  };
}
