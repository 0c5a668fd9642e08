// These scripts run before anything is installed, so they use Node.js alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const TOOL_ENV = {
  PATH: join(ROOT, 'node_modules', '.bin') + delimiter + process.env.PATH,
  NEXT_TELEMETRY_DISABLED: '1',
  CHECKPOINT_DISABLE: '1',
  // Naming any existing file keeps Prisma from downloading a schema engine, which nothing here needs.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

/** Runs a tool from the checkout's root, and ends this process if it fails. `quiet` shows output only then. */
export function run(command, args, { env = {}, quiet = false, stdout = 2 } = {}) {
  const result = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...TOOL_ENV, ...env },
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', stdout, 2],
    maxBuffer: 2 ** 28,
  });
  if (result.status === 0) return;
  if (quiet) process.stderr.write(`${result.stdout ?? ''}${result.stderr ?? ''}`);
  if (result.error) console.error(`Could not run ${command}: ${result.error.message}`);
  process.exit(result.status ?? 1);
}

/** Makes this process tsx, which passes signals on, so that stopping it leaves no server behind. */
export async function becomeTsx(args) {
  process.chdir(ROOT);
  process.argv.splice(2, Infinity, ...args);
  await import('tsx/cli');
}

/** Does `work` unless the stamp, which lives among its outputs, shows that it was done for these inputs. */
export async function step({ label, inputs, stamp }, work) {
  const file = join(ROOT, stamp);
  const fingerprint = fingerprintOf(inputs);
  if (existsSync(file) && readFileSync(file, 'utf8') === fingerprint) return;
  if (label) console.error(`${label}…`);
  rmSync(file, { force: true });
  await work();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, fingerprint);
}

function fingerprintOf(inputs) {
  const hash = createHash('sha256');
  for (const path of inputs.flatMap(filesUnder)) hash.update(path).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

function filesUnder(path) {
  if (/\.test\.ts$|^src.testing$/.test(path)) return [];
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}
