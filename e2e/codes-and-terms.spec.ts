import type { Page } from '@playwright/test';
import {
  beginSignIn,
  button,
  enterCode,
  expect,
  expectAccessible,
  expectSignedIn,
  link,
  openAsAdmin,
  PHONE,
  proveEmail,
  saveFormOf,
  signOut,
  test,
} from './support';
import { addAuthenticator, withoutPasskeyAutofill } from './support/authenticator';

const DEEP_LINK = '/account?from=mail';
test.use(PHONE);

async function acceptTerms(page: Page, version: string) {
  await page.getByLabel(`I accept the terms (version ${version})`).check();
  await expectAccessible(page);
  await button(page, 'Accept and continue').click();
}

test('a newcomer does without a password, and accepts each version of the terms', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const save = (label: string) => saveFormOf(page, label, /admin\.\w+\.update/);
  async function publish(version: string) {
    await page.getByLabel('Version of the terms').fill(version);
    await save('Version of the terms');
  }
  await openAsAdmin(page, portico, tenant, '/admin/policy');
  await page.getByLabel('Sign in with an emailed code').check();
  await save('Sign in with an emailed code');
  await expectAccessible(page);
  await page.goto('/admin/pages');
  await page.getByLabel('Link to your terms').fill('https://acme.test/terms');
  await publish('2027-01');

  const email = 'mai@acme.test';
  const visitor = await otherBrowser(PHONE);
  await visitor.goto(`${portico.url}/get-started?tenant=${tenant.slug}`);
  await proveEmail(visitor, portico, email);
  await visitor.getByLabel('First name').fill('Mai');
  await visitor.getByLabel('Last name').fill('Tran');
  await button(visitor, 'Create account').click();
  await expect(visitor.getByLabel('I accept the terms')).toHaveAttribute('aria-invalid', 'true');
  await expectAccessible(visitor);
  await visitor.getByLabel('I accept the terms').check();
  await button(visitor, 'Create account').click();
  await expectSignedIn(visitor);
  await signOut(visitor);

  async function askForCode(tab: Page) {
    await expect(tab.getByRole('heading', { name: 'Sign in with a code' })).toBeVisible();
    await tab.getByLabel('Email', { exact: true }).fill(email);
    await expectAccessible(tab);
    await button(tab, 'Send code').click();
    await expect(tab.getByLabel('Verification code')).toBeFocused();
    return portico.codeSentTo(email);
  }
  await publish('2027-06');
  await visitor.goto(`${portico.url}${DEEP_LINK}#sessions`);
  await expect(link(visitor, 'Sign in with a code')).toHaveAttribute('href', /%23sessions/);
  await link(visitor, 'Sign in with a code').click();
  const code = await askForCode(visitor);
  await visitor.reload();
  await enterCode(visitor, code === '000000' ? '111111' : '000000');
  await expect(visitor.getByLabel('Verification code')).toHaveAttribute('aria-invalid', 'true');
  await expectAccessible(visitor);
  await enterCode(visitor, code);
  await acceptTerms(visitor, '2027-06');
  await expect(visitor).toHaveURL(`${portico.url}${DEEP_LINK}#sessions`);

  await portico.ageSessions({ tenantId: tenant.id, user: { role: 'BUYER' } });
  await visitor.getByRole('button', { name: /^Download/ }).click();
  const [tab] = await Promise.all([
    visitor.context().waitForEvent('page'),
    link(visitor, 'Confirm with a code').click(),
  ]);
  const confirmation = await askForCode(tab);
  await Promise.all([visitor.waitForEvent('download'), enterCode(tab, confirmation)]);

  await page.reload();
  await expect(
    page.getByRole('table', { name: 'Accepted terms' }).getByRole('row').filter({ hasText: email }),
  ).toContainText(['2027-06', '2027-01']);
  await expectAccessible(page);
});

test('a passkey is offered once after a password, and the deep link still arrives', async ({
  page,
  portico,
}) => {
  const tenant = await portico.tenant({
    offerPasskey: true,
    secondFactor: 'email',
    termsVersion: '1',
    termsUrl: 'https://acme.test/terms',
  });
  const [willing, unwilling] = [await portico.user(tenant), await portico.user(tenant)];
  await addAuthenticator(page);
  await withoutPasskeyAutofill(page);
  async function begin(user: typeof willing, { firstTime }: { firstTime: boolean }) {
    await beginSignIn(page, user, DEEP_LINK);
    if (firstTime) await acceptTerms(page, '1');
    await enterCode(page, await portico.codeSentTo(user.email));
  }
  const arrived = () => expect(page).toHaveURL(portico.url + DEEP_LINK);

  await begin(unwilling, { firstTime: true });
  await expect(button(page, 'Create passkey')).toBeFocused();
  await expectAccessible(page);
  await button(page, 'Not now').click();
  await arrived();
  await signOut(page);
  await begin(unwilling, { firstTime: false });
  await arrived();
  await signOut(page);

  await begin(willing, { firstTime: true });
  await button(page, 'Create passkey').click();
  await button(page, 'I have saved them').click();
  await arrived();
  await signOut(page);
  await button(page, 'Use a passkey').click();
  await expectSignedIn(page);
});
