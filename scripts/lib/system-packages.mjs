import { spawnSync } from 'node:child_process';
import { run } from './steps.mjs';

export const CHROMIUM = {
  'chromium-headless-shell': [
    process.env.CHROMIUM_PATH,
    'chromium-headless-shell',
    'chromium',
    'chromium-browser',
    'google-chrome',
  ],
};

/** The Debian package for each program that the tests run, and the names it may go by. */
const PROGRAMS = {
  ...CHROMIUM,
  caddy: ['caddy'],
  'nginx-light': ['nginx', '/usr/sbin/nginx'],
  pebble: ['pebble'],
  pgbouncer: ['pgbouncer', '/usr/sbin/pgbouncer'],
  oathtool: ['oathtool'],
  openssl: ['openssl'],
};

const exists = (program) => program && spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

/** No test is ever skipped for a missing program: it is installed, or the run stops and says which. */
export function installSystemPackages(programs = PROGRAMS) {
  const missing = Object.keys(programs).filter((name) => !programs[name].some(exists));
  if (!missing.length) return;
  const isRoot = process.getuid() === 0;
  if (!exists('apt-get') || !(isRoot || spawnSync('sudo', ['-n', 'true']).status === 0)) {
    console.error(
      `These programs are needed: ${missing.join(', ')}. On Debian: sudo apt-get install ${missing.join(' ')}`,
    );
    process.exit(1);
  }
  console.error(`Installing ${missing.join(', ')}…`);
  const aptGet = [...(isRoot ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', ...missing]]) {
    run(aptGet[0], [...aptGet.slice(1), ...args], { quiet: true });
  }
}
