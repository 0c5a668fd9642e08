import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, step } from './steps.mjs';

const LOCK = 'package-lock.json';

/** What the type checker, the tests and both builds need. */
export async function install() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Portico needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  await step({ label: 'Installing packages', inputs: [LOCK], stamp: 'node_modules/.portico-stamp' }, () =>
    run('npm', ['ci', '--include=dev', '--no-audit', '--loglevel=error']),
  );
  const stamp = 'src/platform/db/generated/.stamp';
  await step({ label: 'Generating the database client', inputs: [LOCK, 'prisma/schema'], stamp }, () =>
    run('prisma', ['generate'], { quiet: true }),
  );
}

export async function buildCli() {
  await install();
  await step({ label: 'Building the server', inputs: [LOCK, 'src'], stamp: 'dist/cli/.stamp' }, async () => {
    const { build } = await import('esbuild');
    rmSync(join(ROOT, 'dist/cli'), { recursive: true, force: true });
    await build({
      absWorkingDir: ROOT,
      entryPoints: ['src/cli/main.ts', 'src/cli/preflight.ts'],
      outdir: 'dist/cli',
      bundle: true,
      splitting: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      target: 'node20',
    });
  });
}

/** `beforeBuilding` runs only if the pages are out of date. */
export async function buildAll(beforeBuilding = () => {}) {
  await buildCli();
  const inputs = [LOCK, 'src', 'middleware.ts', 'next.config.mjs', 'postcss.config.mjs'];
  await step({ inputs, stamp: '.next/.stamp' }, () => {
    beforeBuilding();
    console.error('Building the pages…');
    run('next', ['build'], { quiet: true, env: { NODE_ENV: 'production' } });
  });
}
