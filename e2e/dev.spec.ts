import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { temporaryFolder } from '@/testing/harness/database';
import { runIn, type Served, serveIn } from './support/project';
import { button, mainHeading, submitPassword } from './support/steps';

const SOURCES =
  'src scripts prisma package.json package-lock.json middleware.ts next.config.mjs postcss.config.mjs prisma.config.ts tsconfig.json tsconfig.next.json';
const COMPILING = { timeout: 120_000 };
let checkout: string;
let portico: Served;

function edit(path, from, to) {
  const file = join(checkout, path);
  writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
}

test.afterAll(async () => {
  await portico?.stop();
  rmSync(checkout, { recursive: true, force: true });
});

test('`npm run dev` serves the example page and route behind sign-in, and reloads on edit', async ({
  page,
}) => {
  test.setTimeout(300_000);
  checkout = temporaryFolder();
  await runIn(PACKAGE_ROOT, ['cp', '-R', ...SOURCES.split(' '), checkout]);
  // Turbopack follows no symbolic link out of its project, and hard links do not cross file systems.
  const copyPackages = (flags) => runIn(PACKAGE_ROOT, ['cp', flags, 'node_modules', checkout]);
  await copyPackages('-RPl').catch(() => copyPackages('-RPf'));
  cpSync(join(PACKAGE_ROOT, 'examples/pages'), join(checkout, 'src/app'), { recursive: true });
  portico = await serveIn(checkout, ['npm', 'run', 'dev']);
  page.setDefaultTimeout(COMPILING.timeout);
  page.setDefaultNavigationTimeout(COMPILING.timeout);

  const whoami = () => page.evaluate(async () => (await fetch('/api/whoami')).json());
  await page.goto(`${portico.url}/client-portal/welcome?tenant=globex`);
  // A page that connects to the reloader late may be reloaded, so each is left to hydrate first.
  await expect(button(page, 'Sign in')).toBeEnabled(COMPILING);
  expect(await whoami()).toMatchObject({ code: 'UNAUTHORIZED' });
  const client = portico.demoUser('client@globex.test');
  await submitPassword(page, client);
  await expect(mainHeading(page)).toHaveText('Welcome, Globex Client', COMPILING);
  await expect(button(page, 'Sign out')).toBeEnabled(COMPILING);
  expect(await whoami()).toEqual({ userId: client.userId, tenant: 'globex' });

  edit('src/app/client-portal/welcome/page.tsx', 'Welcome, ', 'Hello, ');
  await expect(mainHeading(page)).toHaveText('Hello, Globex Client', COMPILING);

  edit('src/server/direct-routes.ts', "'/api/health/live'", "'/api/health/edited'");
  await expect.poll(() => portico.output().match(/Portico is ready/g).length, COMPILING).toBe(2);
  expect((await page.request.get(`${portico.url}/api/health/edited`)).status()).toBe(200);
});
