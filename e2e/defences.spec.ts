import { PAGES } from '@/testing/harness/app-map';
import { startLocalServer } from '@/testing/harness/local-server';
import { button, confirm, expect, expectSignedIn, openSignIn, signIn, test, toast } from './support';

test('password fields are masked, take a paste and are named for password managers', async ({
  page,
  context,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openSignIn(page, tenant.slug);
  await expect(button(page, 'Sign in')).toBeEnabled();
  const password = page.getByLabel('Password', { exact: true });
  await expect(password).toHaveAttribute('type', 'password');
  await expect(password).toHaveAttribute('autocomplete', /current-password/);

  await page.getByLabel('Email or phone').fill(user.email);
  await page.evaluate((text) => navigator.clipboard.writeText(text), user.password);
  await password.press('ControlOrMeta+v');
  await password.press('Enter');
  await expectSignedIn(page);
});

test('every signed-in page offers to sign out', async ({ page, portico, tenant }) => {
  await signIn(page, await portico.user(tenant, { role: 'ADMIN' }));
  const paths = PAGES.filter(
    (path) => /^\/(account|admin|client-portal)/.test(path) && !path.includes('unknown'),
  );
  expect(paths.length).toBeGreaterThan(5);
  for (const path of paths) {
    const html = await (await page.request.get(path)).text();
    expect(html, path).toMatch(/>Sign out<\/(span|button)>/);
  }
});

test('ending other sessions asks for the password once the sign-in is old', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const user = await portico.user(tenant);
  await signIn(await otherBrowser(), user);
  await signIn(page, user, '/account');
  await portico.ageSessions({ userId: user.id });
  await confirm(page, 'End all others');
  await page.getByLabel('Password', { exact: true }).fill(user.password);
  await button(page, 'Continue').click();
  await expect(toast(page)).toContainText('One session was ended');
});

test('another origin can neither frame a page nor sign anyone out', async ({ browser, portico, tenant }) => {
  // On another port of the same host, so the browser sends the cookie along.
  const site = await startLocalServer((_request, _body, response) =>
    response.setHeader('content-type', 'text/html').end(`<iframe src="${portico.url}/account"></iframe>`),
  );
  // Not the usual page, which fails its test when the policy refuses something.
  const page = await browser.newPage();
  await signIn(page, await portico.user(tenant));
  const refusal = page.waitForEvent('console', (message) => message.text().includes('frame-ancestors'));
  await page.goto(site.url.replace('127.0.0.1', 'localhost'));
  await refusal;

  await page.evaluate(async (url) => {
    const request = { method: 'POST', credentials: 'include', body: '{}' } as const;
    await fetch(url, { ...request, mode: 'no-cors' });
    await fetch(url, { ...request, headers: { 'content-type': 'application/json' } }).catch(() => {});
  }, `${portico.url}/api/trpc/auth.logout`);
  await page.goto('/account');
  await expectSignedIn(page);
  await Promise.all([page.close(), site.close()]);
});
