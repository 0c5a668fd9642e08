import { uniquePhone } from '@/testing/harness/fixtures';
import {
  alert,
  beginSignIn,
  button,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  expectSignedIn,
  mainHeading,
  openSignIn,
  signIn,
  submitPassword,
  test,
} from './support';
import { weighPage } from './support/page-weight';

const SCRIPT_BUDGET_BYTES = 170_000;

test('a wrong password is explained, and the right one leads to the dashboard', async ({ page, portico }) => {
  const tenant = await portico.tenant({ brandColor: '#ffd400', supportUrl: 'https://example.com/help' });
  const user = await portico.user(tenant);
  await openSignIn(page, tenant.slug);
  await expect(page).toHaveTitle('Sign in · Acme');
  await expect(page.getByLabel('Email or phone')).toBeFocused();

  await submitPassword(page, { ...user, password: 'not the password' });
  await expect(alert(page)).toContainText('Those sign-in details are not right');
  await expectAccessibleOnBothScreens(page);
  await button(page, 'Show password').click();
  await expect(page.getByLabel('Password', { exact: true })).toHaveAttribute('type', 'text');

  await submitPassword(page, { ...user, email: ` ${user.email.toUpperCase()} ` });
  await expect(page).toHaveURL('/client-portal/dashboard');
  await expect(mainHeading(page)).toHaveText('Welcome, Test User');
  await expectAccessible(page);
});

test('a phone number works, and its errors appear beside the field', async ({ page, portico, tenant }) => {
  const phone = uniquePhone();
  const { password } = await portico.user(tenant, { phone });
  const identifier = page.getByLabel('Email or phone');
  await openSignIn(page, tenant.slug);
  await button(page, 'Sign in').click();
  await expect(identifier).toHaveAccessibleDescription('Fill this in.');
  await submitPassword(page, { email: '12345', password });
  await expect(identifier).toHaveAccessibleDescription(/Vietnamese mobile number/);
  await expect(identifier).toBeFocused();

  await page.getByLabel('Keep me signed in').check();
  await submitPassword(page, { email: phone.replace('+84', '0'), password });
  await expectSignedIn(page);
  const cookie = (await page.context().cookies()).find(({ name }) => name === 'authjs.session-token');
  expect(cookie?.expires).toBeGreaterThan(Date.now() / 1000 + 29 * 86_400);
});

test('what is typed before scripts load is kept, and never sent early', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route('**/_next/static/**/*.js', (route) => released.then(() => route.continue()));
  const documents: string[] = [];
  page.on('request', (request) => request.isNavigationRequest() && documents.push(request.url()));

  await page.goto(`/auth/login?tenant=${tenant.slug}`, { waitUntil: 'commit' });
  await page.getByLabel('Email or phone').fill(user.email);
  await page.getByLabel('Password', { exact: true }).fill(user.password);
  await page.keyboard.press('Enter');
  release();
  await button(page, 'Sign in').click();

  await expectSignedIn(page);
  expect(documents).toEqual([
    `${portico.url}/auth/login?tenant=${tenant.slug}`,
    `${portico.url}/client-portal/dashboard`,
  ]);
});

test('the sign-in page stays within its script budget, and nothing moves', async ({ page, tenant }) => {
  const { scriptBytes, layoutShifts } = await weighPage(page, `/auth/login?tenant=${tenant.slug}`);
  await expect(button(page, 'Sign in')).toBeEnabled();
  expect(scriptBytes).toBeLessThan(SCRIPT_BUDGET_BYTES);
  expect(layoutShifts).toBe(0);
});

test('someone signed in is sent on, but never off the site or past another tenant', async ({
  page,
  portico,
  tenant,
}) => {
  await signIn(page, await portico.user(tenant));
  await openSignIn(page, tenant.slug, '/account');
  await expect(page).toHaveURL('/account');
  await openSignIn(page, tenant.slug, '//elsewhere.localhost/');
  await expect(page).toHaveURL('/client-portal/dashboard');
  await page.goto('/');
  await expect(page).toHaveURL('/client-portal/dashboard');

  const other = await portico.tenant({ name: 'Globex' });
  await page.goto(`/account?tenant=${other.slug}`);
  await expect(page.getByRole('heading', { name: 'Sign in to Globex' })).toBeVisible();
});

test('a browser that drops the cookie gets an explanation', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  await page.addInitScript(() => {
    const send = window.fetch;
    window.fetch = (input, init) => send(input, { ...init, credentials: 'omit' });
  });
  await beginSignIn(page, user);
  await expect(alert(page)).toContainText('Your browser is blocking cookies');
});

test('a lost connection is explained, and loses nothing', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  await openSignIn(page, tenant.slug);
  await expect(button(page, 'Sign in')).toBeEnabled();
  await page.context().setOffline(true);
  await submitPassword(page, user);
  await expect(alert(page)).toContainText('The server could not be reached');
  await page.context().setOffline(false);
  await button(page, 'Sign in').click();
  await expectSignedIn(page);
});

test('an unknown tenant and an unknown page each offer a way on', async ({ page }) => {
  await openSignIn(page, 'no-such-tenant');
  await expect(page.getByRole('link', { name: 'Find your portal' })).toBeVisible();
  await expectAccessible(page);
  expect((await page.goto('/no-such-page'))?.status()).toBe(404);
  await expect(page.getByRole('link', { name: 'Go to the portal' })).toBeVisible();
  await expectAccessible(page);
});

test('the language is the account’s, then the browser’s, then the tenant’s', async ({
  otherBrowser,
  portico,
}) => {
  const tenant = await portico.tenant({ defaultLocale: 'vi' });
  const user = await portico.user(tenant);
  const french = await otherBrowser({ locale: 'fr-FR' });
  await openSignIn(french, tenant.slug);
  await expect(french.getByRole('heading')).toHaveText('Đăng nhập vào Acme');

  const page = await otherBrowser({ locale: 'ja-JP' });
  await openSignIn(page, tenant.slug, '/account');
  await page.getByLabel('メールアドレスまたは電話番号').fill(user.email);
  await page.getByLabel('パスワード', { exact: true }).fill('not the password');
  await button(page, 'ログイン').click();
  await expect(alert(page)).toHaveText(/^\P{sc=Latin}+$/u);
  await page.getByLabel('パスワード', { exact: true }).fill(user.password);
  await button(page, 'ログイン').click();

  await button(page, '言語を変更').click();
  await page.getByLabel('Tiếng Việt').check();
  await button(page, '保存').click();
  await expect(mainHeading(page)).toHaveText('Tài khoản');
  await expect(page.locator('html')).toHaveAttribute('lang', 'vi');
  await button(page, 'Đổi số điện thoại').click();
  const phone = uniquePhone();
  await page.getByLabel('Số di động mới').fill(phone);
  await button(page, 'Gửi mã').click();
  expect(await portico.smsTo(phone)).toMatch(/mã/i);
});

test("Auth.js sees the session behind another site's empty cookie, and the dashboard heeds ?tenant=", async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  await signIn(page, user);
  // A longer path puts it ahead of Portico's own.
  await page
    .context()
    .addCookies([{ name: 'authjs.session-token', value: '', domain: 'localhost', path: '/api' }]);
  const session = await page.evaluate(async () => (await fetch('/api/auth/session')).json());
  expect(session.user.id).toBe(user.id);

  const other = await portico.tenant();
  await page.goto(`/client-portal/dashboard?tenant=${other.slug}`);
  await expect(page).toHaveURL(new RegExp(`/auth/login\\?tenant=${other.slug}`));
});
