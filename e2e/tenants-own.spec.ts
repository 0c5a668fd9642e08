import type { Page } from '@playwright/test';
import QRCode from 'qrcode';
import { setLogo } from '@/journeys/admin/branding/logo';
import { LOCALES, type Locale } from '@/messages/locales';
import { translate } from '@/messages/translate';
import { withQuery } from '@/platform/http/urls';
import { PASSWORD } from '@/testing/harness/fixtures';
import { publishRecords } from '@/testing/steps/domain';
import {
  button,
  expect,
  expectAccessible,
  expectSignedIn,
  link,
  openAsAdmin,
  PHONE,
  proveEmail,
  saveFormOf,
  signIn,
  toast,
} from './support';
import { FROM_HANOI, test } from './support/dns-and-places';

const TERMS = 'https://acme.test/terms';
test.use(PHONE);

test('an admin sends from their own domain, replaces its key, and sees where they signed in', async ({
  page,
  portico,
  tenant,
  dns,
}) => {
  const admin = await portico.user(tenant, { role: 'ADMIN' });
  const card = (title: string) =>
    page
      .getByRole('listitem')
      .filter({ has: page.getByRole('heading', { name: `${title} · TXT record`, exact: true }) });
  async function publish(title: string) {
    await expect(card(title)).toContainText('Not found');
    const [name = '', value = ''] = await card(title).getByRole('code').allInnerTexts();
    publishRecords(dns, [{ type: 'TXT', name, value }]);
  }
  await page.setExtraHTTPHeaders(FROM_HANOI);
  await signIn(page, admin, '/admin/mail');
  await page.getByLabel('Sender address').fill('acme@gmail.com');
  await button(page, 'Save sender').click();
  await expect(page.getByLabel('Sender address')).toHaveAccessibleDescription(/mail provider/);
  await page.getByLabel('Sender address').fill(' Hello@Acme.test ');
  await button(page, 'Save sender').click();
  await publish('Proof');
  await publish('DKIM');
  await expectAccessible(page);

  await button(page, 'Check now').click();
  await expect(page.getByRole('heading', { name: 'hello@acme.test' })).toContainText('Active');
  await button(page, 'Send me a test').click();
  expect((await portico.mailTo(admin.email, /A test from/)).from).toContain('hello@acme.test');

  await button(page, 'Replace key').click();
  await button(page.getByRole('dialog').or(page.getByRole('alertdialog')), 'Replace key').click();
  await publish('New DKIM');
  await button(page, 'Check now').click();
  await expect(page.getByText('Record of the last key')).toBeVisible();

  await page.goto('/account');
  await expect(page.locator('#sessions')).toContainText('Hanoi, Vietnam');
  await page.goto('/admin/audit');
  await expect(page.getByRole('row').filter({ hasText: 'Sender chosen' })).toContainText('Hanoi, Vietnam');
  await expectAccessible(page);
});

test("an admin shapes the sign-up, and a newcomer meets the tenant's form", async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const save = (label: string) => saveFormOf(page, label, /admin\.pages\.update/);
  await openAsAdmin(page, portico, tenant, '/admin/pages');
  await page.getByLabel('Link to your terms').fill('acme.test/terms');
  await save('Link to your terms');
  await expect(toast(page)).toContainText('Saved');
  await page.getByLabel('Phone').selectOption('Not asked');
  await page.getByLabel('Date of birth').selectOption('Required');
  await button(page, 'Add a field of your own').click();
  await page.getByLabel('Label').fill('VAT number');
  await page.getByLabel('Name in metadata').fill('vat');
  await page.getByLabel('Must be answered').check();
  await save('Phone');
  await page.getByLabel('Email domains').fill('@Acme.test');
  await save('Email domains');
  await page.getByLabel('Address checks').uncheck();
  await page.getByLabel('Identity checks').uncheck();
  await save('Address checks');
  await expect(page.locator('a[href="/admin/eligibility"]')).toHaveCount(0);
  await expectAccessible(page);

  const visitor = await otherBrowser(PHONE);
  await visitor.goto(`${portico.url}/get-started?tenant=${tenant.slug}`);
  await expect(link(visitor, 'Terms')).toHaveAttribute('href', TERMS);
  await expect(visitor.getByText('Check your address')).toHaveCount(0);
  await proveEmail(visitor, portico, 'mai@elsewhere.test');
  await expect(visitor.getByText('only from certain email domains')).toBeVisible();
  await button(visitor, 'Use another email').click();
  await proveEmail(visitor, portico, 'mai@acme.test');
  await visitor.getByLabel('First name').fill('Mai');
  await visitor.getByLabel('Last name').fill('Tran');
  await visitor.locator('[name=password]').fill(PASSWORD);
  await expect(visitor.getByLabel(/Phone|service is available/)).toHaveCount(0);
  await button(visitor, 'Create account').click();
  await expect(visitor.getByLabel('Date of birth')).toHaveAttribute('aria-invalid', 'true');
  await expectAccessible(visitor);
  await visitor.getByLabel('Date of birth').fill('1990-04-23');
  await visitor.getByLabel('VAT number').fill('VN-0101');
  await button(visitor, 'Create account').click();
  await expectSignedIn(visitor);
  await expect(link(visitor, 'Terms')).toHaveAttribute('href', TERMS);

  await page.goto('/admin/people');
  await expect(link(page, 'Mai Tran')).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/KYC|Identity/);
  await link(page, 'Mai Tran').click();
  await expect(page.getByRole('heading', { name: 'Metadata' })).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/KYC|Identity/);
});

test("without scripts, a visitor picks a language, and every page has the tenant's look", async ({
  page,
  portico,
  otherBrowser,
}) => {
  const tenant = await portico.tenant({ withDomain: true, name: 'Acme Fibre' });
  await portico.services.db.tenant.update({
    where: { id: tenant.id },
    data: { termsUrl: TERMS, brandColor: '#0a7d55' },
  });
  const logo = (await QRCode.toBuffer('Acme')).toString('base64');
  const { logoUrl } = await setLogo(portico.services, { tenant, origin: {} }, logo);
  async function expectLook(shown: Page) {
    await expect(shown.locator('link[rel=icon]')).toHaveAttribute('href', String(logoUrl));
    await expect(shown.getByText('Acme Fibre', { exact: true })).toBeVisible();
  }

  const plain = await otherBrowser({ ...PHONE, javaScriptEnabled: false });
  const signInPage = await plain.goto(`${portico.url}/auth/login?tenant=${tenant.slug}&redirect=/orders`);
  // Once in the markup and once in React's data. A third would be a 404 page that came along.
  expect((await signInPage?.text())?.split(TERMS)).toHaveLength(3);
  await expectLook(plain);
  await link(plain, '日本語').click();
  await expect(plain.locator('html')).toHaveAttribute('lang', 'ja');
  expect(new URL(plain.url()).searchParams.get('redirect')).toBe('/orders');
  await plain.goto(`${portico.url}/auth/forgot-password?tenant=${tenant.slug}`);
  await expect(link(plain, '利用規約')).toBeVisible();

  await plain.goto(portico.vanityUrl(tenant, '/auth/client-portal/handoff?ott=unused'));
  await expectLook(plain);
  await expect(plain.locator('body')).toHaveCSS('border-top-color', 'rgb(10, 125, 85)');

  expect((await page.goto(portico.vanityUrl(tenant, '/no-such-page')))?.status()).toBe(404);
  await expectLook(page);
  await expect(page).toHaveTitle('Page not found · Acme Fibre');
  await expectAccessible(page);
  await page.goto(`/auth/login?tenant=${tenant.slug}`);
  await expectAccessible(page);
});

test("a stranger's copy of the sign-in page works in each language, and follows the tenant at once", async ({
  page,
  portico,
  tenant,
}) => {
  const { db, cipher, clock } = portico.services;
  const user = await portico.user(tenant);
  const deepLink = '/account?from=mail&list=a,b';
  async function openCopy(lang: Locale, redirect = deepLink) {
    const reply = await page.goto(withQuery('/auth/login', { tenant: tenant.slug, redirect, lang }));
    // Next streams what it renders, so only a copy has a length.
    expect(reply?.headers()).toHaveProperty('content-length');
  }

  await openCopy('en', '/someone-elses');
  const changes = { termsUrl: TERMS, emailCodeSignIn: true, brandColor: '#0a7d55' };
  await db.tenant.update({ where: { id: tenant.id }, data: changes });
  await openCopy('en');
  await expect(link(page, 'Terms')).toHaveAttribute('href', TERMS);
  await expect(link(page, 'Sign in with a code')).toBeVisible();
  const connection = { name: 'GitHub', enabled: true, settingsEncrypted: cipher.encrypt('{}') };
  await db.connection.create({
    data: { ...connection, kind: 'github', tenantId: tenant.id, createdAt: clock.now() },
  });
  await openCopy('en');
  await expect(link(page, 'Continue with GitHub')).toBeVisible();

  for (const lang of LOCALES) {
    await page.context().clearCookies();
    await openCopy(lang, '/someone-elses');
    await openCopy(lang);
    await page.getByLabel(translate(lang, 'signIn.identifier')).fill(user.email);
    await page.getByLabel(translate(lang, 'signIn.password'), { exact: true }).fill(user.password);
    await page.getByRole('button', { name: translate(lang, 'signIn.submit'), exact: true }).click();
    await expect(page).toHaveURL(portico.url + deepLink);
  }

  // Unlike an address that no page has, this is a page's own refusal.
  expect((await page.goto('/account/organizations/mangled'))?.status()).toBe(404);
  await expect(page.getByRole('main')).toContainText(tenant.name);
  await expect(page.getByRole('main')).toHaveCSS('border-top-color', 'rgb(10, 125, 85)');
  await expectAccessible(page);
});
