import { rmSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { OPERATOR } from '@/features/audit/record';
import { addDomain } from '@/features/domains/register';
import { freePort } from '@/platform/free-port';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { startPlainCaddy } from '@/testing/counterparts/caddy';
import { temporaryFolder } from '@/testing/harness/database';
import { PASSWORD } from '@/testing/harness/fixtures';
import { makeOrganization } from '@/testing/steps/organizations';
import {
  button,
  confirm,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  linkIn,
  signIn,
  submitPassword,
  test,
  toast,
} from './support';
import { demoUserIn, startIn } from './support/project';

async function expectInApp(page: Page, url: string, visitor: object): Promise<void> {
  await expect(page).toHaveURL(url);
  expect(JSON.parse(await page.locator('pre').innerText()).visitor).toMatchObject(visitor);
}

test('an owner’s colleague opens apps on two domains, is refused a third, and is out once removed', async ({
  page: admin,
  otherBrowser,
  portico,
  tenant,
  guardExampleApp,
}) => {
  test.slow();
  const caddyPort = await guardExampleApp(startPlainCaddy);
  const [main, second] = ['portal', 'files'].map(
    (name) => `http://${name}.${tenant.slug}.localhost:${caddyPort}`,
  );
  for (const origin of [main, second]) await addDomain(portico.services, OPERATOR, tenant.id, origin);
  const [orders, files, reports] = [`${main}/orders`, `${second}/`, `${main}/reports`];
  const ownerAccount = await portico.user(tenant);
  const organization = await makeOrganization(portico.services, tenant, {
    members: [[ownerAccount, 'OWNER']],
  });
  const [owner, colleague] = [await otherBrowser(), await otherBrowser()];
  const email = `colleague@${tenant.slug}.example`;

  await test.step('an admin lists three apps, and enters the one that lets admins in', async () => {
    await signIn(admin, await portico.user(tenant, { role: 'ADMIN' }));
    await admin.getByRole('list', { name: 'Portal' }).getByRole('link', { name: 'Apps' }).click();
    const dialog = admin.getByRole('dialog');
    for (const [name, url, ...ticks] of [
      ['Orders', orders, 'Only these organizations', 'Initech', 'Open it straight after sign-in'],
      ['Files', files, 'Only these organizations', 'Initech'],
      ['Reports', reports, 'Only these roles', 'SELLER', 'Let admins in'],
    ]) {
      await button(admin, 'Add an app').click();
      await dialog.getByLabel('Name', { exact: true }).fill(name);
      await dialog.getByLabel('Behind the proxy').check();
      await dialog.getByLabel('URL').fill(url);
      for (const tick of ticks) await dialog.getByLabel(tick, { exact: true }).check();
      if (name === 'Orders') await expectAccessibleOnDarkPhone(admin);
      await button(dialog, 'Save').click();
      await expect(dialog).toBeHidden();
    }
    await expect(admin.getByText(reports)).toBeVisible();
    await expectAccessible(admin);
    // A browser that does not keep the cookie is told so, and is not sent round again.
    const exchange = '**/api/client-portal/domain-session';
    await admin.route(exchange, (route) =>
      route.fulfill({ json: { redirectTo: '/reports', forAppsOnly: true } }),
    );
    await admin.goto(reports, { waitUntil: 'commit' });
    await expect(admin).toHaveURL(/failed=COOKIE_LOST/);
    await admin.unroute(exchange);
    await admin.goto(reports, { waitUntil: 'commit' });
    await expectInApp(admin, reports, { role: 'ADMIN' });
    expect((await admin.goto(orders))?.status()).toBe(403);
  });

  await test.step('the owner lands in the home app, and invites a colleague', async () => {
    await owner.goto(`${portico.url}/auth/login?tenant=${tenant.slug}`);
    await submitPassword(owner, ownerAccount);
    await expectInApp(owner, orders, { organizationRole: 'OWNER' });
    for (const entrance of ['/', '/auth/login']) {
      await owner.goto(portico.url + entrance, { waitUntil: 'commit' });
      await expect(owner).toHaveURL(orders);
    }
    await owner.goto(`${portico.url}/account/organizations`);
    await owner.getByRole('link', { name: /^Manage/ }).click();
    await button(owner, 'Invite someone').click();
    await owner.getByRole('dialog').getByLabel('Email').fill(email);
    await button(owner, 'Send invitation').click();
  });

  await test.step('the colleague signs in once, and opens apps on both domains', async () => {
    await colleague.goto(linkIn(await portico.mailTo(email)));
    await colleague.getByLabel('Your name').fill('Chi Lê');
    await colleague.getByLabel('New password').fill(PASSWORD);
    await button(colleague, 'Accept and sign in').click();
    const visitor = { email, name: 'Chi Lê', organization: organization.id, organizationRole: 'MEMBER' };
    await expectInApp(colleague, orders, visitor);
    await colleague.goto(`${main}/client-portal/dashboard`);
    const apps = colleague.getByRole('region', { name: 'Your apps' }).getByRole('link');
    await expect(apps).toHaveText(['Orders', 'Files']);
    await expectAccessibleOnDarkPhone(colleague);
    await apps.last().click();
    await expectInApp(colleague, files, visitor);
  });

  await test.step('the third app refuses them, and says whom to ask', async () => {
    expect((await colleague.goto(reports))?.status()).toBe(403);
    await expect(colleague.getByText('no access to Reports. To get it, ask Acme.')).toBeVisible();
    await expectAccessibleOnDarkPhone(colleague);
  });

  await test.step('the owner removes them, and their next request is refused', async () => {
    await owner.reload();
    await confirm(owner, `Remove: ${email}`, 'Remove');
    await expect(toast(owner)).toContainText('The member was removed.');
    for (const url of [orders, files]) expect((await colleague.goto(url))?.status()).toBe(403);
  });
});

test('`npm run demo` serves the example app behind Caddy, and stops at Ctrl-C', async ({ page }) => {
  test.slow();
  const [folder, port, proxyPort] = [temporaryFolder(), await freePort(), await freePort()];
  const env = {
    ...process.env,
    PORT: String(port),
    DEMO_PROXY_PORT: String(proxyPort),
    DEMO_DATA_DIR: folder,
  };
  const demo = await startIn(PACKAGE_ROOT, ['npm', 'run', 'demo'], 'The demo is ready', env);
  const origin = `http://portal.acme.localhost:${proxyPort}`;
  try {
    const client = demoUserIn(folder, 'client@acme.test');
    expect(demo.output()).toContain(client.password);
    await page.goto(`${origin}/orders`);
    await submitPassword(page, client);
    await expectInApp(page, `${origin}/orders`, { name: 'Demo Client', tenant: 'acme' });
    expect((await page.goto(`${origin}/reports`))?.status()).toBe(403);
  } finally {
    await demo.stop();
  }
  for (const own of [port, proxyPort])
    await expect
      .poll(() =>
        fetch(`http://127.0.0.1:${own}`).then(
          () => 'serving',
          () => 'stopped',
        ),
      )
      .toBe('stopped');
  rmSync(folder, { recursive: true, force: true });
});
