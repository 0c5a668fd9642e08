// `npm run test:quick`: every test file that needs no database, and the core of those that do.
// It leaves out any file that starts another program, so it needs no build, browser or Debian package.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.ts';

/** Sessions, the gate, signing in by password, and the walks that notice a forgotten guard or limit. */
const CORE = [
  /\/features\/sessions\//,
  /\/sign-in\/every-way-in\./,
  /\/sign-in\/password\./,
  /\/trpc\/.*-walk\./,
  /\/trpc\/limits\./,
  /\/rest\/walk\./,
  /\/journeys\/impersonation\//,
];

/** A file's text, followed by that of all the test support that it imports. */
function sourceWithSupport(file, seen = new Set()) {
  if (seen.has(file)) return '';
  seen.add(file);
  const source = readFileSync(file, 'utf8');
  const support = [...source.matchAll(/ from '([@.]\.?\/.*)'/g)]
    .map(([, path]) => (path.startsWith('@/') ? join('src', path.slice(2)) : join(dirname(file), path)))
    .map((path) => `${path}.ts`)
    .filter((path) => path.startsWith('src/testing/') && existsSync(path));
  return source + support.map((path) => sourceWithSupport(path, seen)).join('');
}

const include = ['src', 'scripts']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => {
    const source = sourceWithSupport(file);
    if (/node:child_process|system-packages/.test(source)) return false;
    return !source.includes('templateUrl') || CORE.some((pattern) => pattern.test(file));
  });

const stale = CORE.filter((pattern) => !include.some((file) => pattern.test(file)));
if (stale.length > 0)
  throw new Error(`No quick test matches ${stale.join(' or ')}: it has moved, or now starts a program.`);

// These files hardly wait, so a third worker would only load the modules once more.
export default defineConfig({ ...base, test: { ...base.test, include, maxWorkers: 2 } });
