import { totpCode } from '@/testing/harness/fixtures';
import { startLocalServer } from '@/testing/harness/local-server';
import {
  button,
  expect,
  expectAccessibleOnBothScreens,
  expectAccessibleOnDarkPhone,
  openAsAdmin,
  signIn,
  submitPassword,
  test,
  toast,
} from './support';

test('a page acts only for the account it was drawn for, and says when that has changed', async ({
  page,
  context,
  portico,
}) => {
  const [alpha, beta] = [await portico.tenant({ name: 'Alpha' }), await portico.tenant({ name: 'Beta' })];
  const ofAlpha = await portico.user(alpha, { role: 'ADMIN' });
  const ofBeta = await portico.user(beta, { role: 'ADMIN', email: ofAlpha.email });
  await signIn(page, ofAlpha, '/admin/people');
  await button(page, 'Invite').click();
  const invitation = page.getByRole('dialog', { name: /Invite/ });
  await invitation.getByLabel('Email').fill('newcomer@example.com');
  const [imports, account, mailed] = [
    await context.newPage(),
    await context.newPage(),
    await context.newPage(),
  ];
  await imports.goto('/admin/import');
  await account.goto('/account');
  await expect(button(account, 'Change name')).toBeEnabled();

  await mailed.goto('/admin/domain?tenant=no-such-tenant');
  await expect(mailed).toHaveURL(/\/auth\/login/);
  await mailed.goto(`/admin/domain?tenant=${beta.slug}`);
  await expect(mailed.getByText('Alpha')).toHaveCount(0);
  await submitPassword(mailed, ofBeta);
  await expect(mailed).toHaveURL(`/admin/domain?tenant=${beta.slug}`);
  await expect(mailed.getByRole('banner').first()).toContainText('Beta');

  const notice = (tab: typeof page) => tab.getByRole('dialog', { name: /signed in to another account/ });
  await invitation.getByLabel('Email').press('Enter');
  await expect(notice(page)).toContainText('Alpha');
  expect(await portico.services.db.user.count({ where: { tenantId: { in: [alpha.id, beta.id] } } })).toBe(2);

  const download = imports.waitForEvent('download');
  await imports.locator('a[download][href*="users/export"]').click();
  await expect(notice(imports)).toBeVisible();
  expect(await (await download).failure()).not.toBeNull();
  await expectAccessibleOnBothScreens(imports);
  await notice(imports).getByRole('link', { name: 'Continue with the other account' }).click();
  await expect(imports.getByRole('banner').first()).toContainText('Beta');

  // Playwright keeps every tab focused, so a return to this one has to be announced.
  await account.evaluate(() => window.dispatchEvent(new Event('focus')));
  await button(notice(account), 'Close').click();
  await button(account, 'Sign out').click();
  await expect(notice(account)).toBeVisible();
  expect(await portico.services.db.session.count({ where: { userId: ofBeta.id } })).toBe(1);

  await notice(page).getByRole('link', { name: 'Open this page again at Alpha' }).click();
  await submitPassword(page, ofAlpha);
  await expect(page).toHaveURL('/admin/people');
  await account.evaluate(() => window.dispatchEvent(new Event('focus')));
  await expect(notice(account)).toBeHidden();
});

test("a page on another origin uses the token API once the tenant's policy lists it", async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const site = await startLocalServer((_request, _body, response) => response.end('The app'));
  const user = await portico.user(tenant, { withTotp: true });
  const app = await otherBrowser();
  await app.goto(site.url);
  const post = (path: string, input: object) =>
    app.evaluate(
      ([url, body]) =>
        fetch(String(url), { method: 'POST', headers: { 'content-type': 'application/json' }, body }).then(
          (reply) => reply.json(),
          () => 'blocked',
        ),
      [portico.url + path, JSON.stringify(input)],
    );
  expect(await post('/auth/login', user.login)).toBe('blocked');

  await openAsAdmin(page, portico, tenant, '/admin/policy');
  const section = page.getByRole('region', { name: 'Mobile and web apps' });
  const origins = section.getByLabel('Allowed origins');
  await origins.fill('https://*.example.com');
  await button(section, 'Save').click();
  await expect(origins).toHaveAccessibleDescription(/no path or wildcard/);
  await origins.fill(`capacitor://localhost\n${site.url}/\n`);
  await button(section, 'Save').click();
  await expect(toast(page)).toContainText('Saved');
  await expectAccessibleOnDarkPhone(page);

  expect(await post('/auth/login', { ...user.login, password: 'wrong' })).toMatchObject({
    code: 'INVALID_CREDENTIALS',
  });
  const { challengeId } = await post('/auth/login', user.login);
  const first = await post('/auth/mfa/verify', { challengeId, code: totpCode(user.totpSecret) });
  const { tokens } = await post('/auth/refresh', first.tokens);
  expect(await post('/auth/revoke', tokens)).toEqual({ revoked: true });
  expect(await post('/api/trpc/auth.login', { json: user.login })).toBe('blocked');
  expect(await app.context().cookies()).toEqual([]);
  await site.close();
});
