// Follows docs/tutorial.md, taking its commands, addresses and replies from the page. It departs in three ways:
// - The clone is this checkout, whose install and build are finished, since doing them again takes minutes.
// - Free ports replace the page's three, which may be in use.
// - The data goes in a temporary folder, so that every run is a first run and leaves the checkout alone.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { marked } from 'marked';
import { freePort } from '@/platform/free-port';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { temporaryFolder } from '@/testing/harness/database';
import { PASSWORD } from '@/testing/harness/fixtures';
import type { RunningProgram } from '@/testing/harness/program';
import { startIn } from './support/project';
import { button, enterCode, link, submitPassword } from './support/steps';

const you = { email: 'ada@example.com', password: PASSWORD };
const terminals: RunningProgram[] = [];
let folder: string;

test.afterAll(async () => {
  await Promise.all(terminals.map((terminal) => terminal.stop()));
  rmSync(folder, { recursive: true, force: true });
});

function readTutorial(ports: Record<string, number>) {
  const text = readFileSync(join(PACKAGE_ROOT, 'docs/tutorial.md'), 'utf8').replace(
    /\b(3000|8000|8080)\b/g,
    (port) => String(ports[port]),
  );
  const blocks = (language: string) =>
    marked
      .lexer(text)
      .flatMap((token) => (token.type === 'code' && token.lang === language ? token.text : []));
  return {
    commands: blocks('sh'),
    replies: blocks('text'),
    addresses: [...text.matchAll(/[<`](http:\S+?)[>`]/g)].map(([, address]) => address),
  };
}

test('the tutorial works as written', async ({ page, context, browser }) => {
  test.slow();
  folder = temporaryFolder();
  const ports = { 3000: await freePort(), 8000: await freePort(), 8080: await freePort() };
  const { commands, replies, addresses } = readTutorial(ports);
  // A step that the page gains must be walked here too.
  expect([commands.length, replies.length, addresses.length]).toEqual([2, 4, 4]);
  const [startDemo, writeApp] = commands;
  const [started, greeting, refusal, secondGreeting] = replies;
  const [app, inbox, consoleApps, listedUrl] = addresses;

  const demo = await test.step('start Portico, and write an app', async () => {
    const env = {
      ...process.env,
      PORT: String(ports[3000]),
      DEMO_PROXY_PORT: String(ports[8000]),
      DEMO_DATA_DIR: join(folder, 'data'),
    };
    const demo = await startIn(PACKAGE_ROOT, ['sh', '-c', startDemo], 'The demo is ready', env);
    terminals.push(demo);
    expect(demo.output()).toContain(started);
    terminals.push(await startIn(folder, ['sh', '-c', writeApp], 'The app is ready', process.env));
    return demo;
  });

  await test.step('sign up, and be greeted', async () => {
    await page.goto(app);
    await link(page, 'Get started').click();
    await page.getByLabel('Email', { exact: true }).fill(you.email);
    await button(page, 'Email me a code').click();
    const tab = await context.newPage();
    await tab.goto(inbox);
    const mail = await tab.getByRole('article').filter({ hasText: you.email }).innerText();
    await tab.close();
    await enterCode(page, /\b\d{6}\b/.exec(mail)[0]);
    await page.getByLabel('First name').fill('Ada');
    await page.getByLabel('Last name').fill('Lovelace');
    await page.getByLabel('New password').fill(you.password);
    await button(page, 'Create account').click();
    await expect(page.getByText(greeting)).toBeVisible();
    await expect(page).toHaveURL(app);
  });

  await test.step('decide who may enter', async () => {
    const admin = await browser.newPage();
    const dialog = admin.getByRole('dialog');
    await admin.goto(consoleApps);
    const [, email, password] = /(admin@acme\.test) +password (\S+)/.exec(demo.output());
    await submitPassword(admin, { email, password });
    await button(admin, 'Add an app').click();
    await dialog.getByLabel('Name', { exact: true }).fill('Hello');
    await dialog.getByLabel('Behind the proxy').check();
    await dialog.getByLabel('URL').fill(listedUrl);
    for (const tick of ['Only these roles', 'SELLER']) await dialog.getByLabel(tick, { exact: true }).check();
    await button(dialog, 'Save').click();
    await expect(dialog).toBeHidden();
    await page.reload();
    await expect(page.getByText(refusal)).toBeVisible();

    await link(admin, 'People').click();
    await admin.getByRole('link', { name: 'Ada Lovelace' }).click();
    await button(admin, 'Change role').click();
    await dialog.getByRole('combobox', { name: 'Role' }).selectOption('SELLER');
    await button(dialog, 'Save').click();
    await expect(dialog).toBeHidden();
    await admin.close();
    await page.reload();
    await submitPassword(page, you);
    await expect(page.getByText(secondGreeting)).toBeVisible();
  });
});
