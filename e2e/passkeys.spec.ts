import type { Page } from '@playwright/test';
import { OPERATOR } from '@/features/audit/record';
import { registerDomain } from '@/features/domains/register';
import {
  alert,
  beginSignIn,
  button,
  confirm,
  expect,
  expectAccessible,
  expectSignedIn,
  openSignIn,
  signIn,
  signOut,
  submitPassword,
  test,
  toast,
} from './support';
import { addAuthenticator, withoutPasskeyAutofill } from './support/authenticator';

async function createPasskey(page: Page, name: string): Promise<void> {
  await page.getByLabel('Passkey name').fill(name);
  await button(page, 'Create passkey').click();
}

async function addFirstPasskey(page: Page): Promise<void> {
  await button(page, 'Add: Passkey').click();
  await createPasskey(page, 'Laptop');
  await button(page, 'I have saved them').click();
}

test('a passkey is added, renamed, used as a second step and removed', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  await addAuthenticator(page);
  await withoutPasskeyAutofill(page);
  await signIn(page, user, '/account');
  await addFirstPasskey(page);
  await button(page, 'Add: Passkey').click();
  await createPasskey(page, 'The same laptop');
  await expect(alert(page)).toContainText('This device already has a passkey');
  await page.keyboard.press('Escape');
  await expect(button(page, 'Add: Passkey')).toBeFocused();
  await button(page, 'Rename: Laptop').click();
  await page.getByLabel('Passkey name').fill('<b>Work</b>');
  await button(page, 'Save').click();
  await expect(page.getByText('<b>Work</b>')).toBeVisible();
  await signOut(page);

  await submitPassword(page, user);
  await expect(page.getByRole('heading')).toHaveText('Confirm with your passkey');
  await expectAccessible(page);
  await button(page, 'Use a passkey').click();
  await page.getByRole('link', { name: 'Manage security' }).click();
  await confirm(page, 'Remove: <b>Work</b>', 'Remove');
  await expect(toast(page)).toContainText('was removed');
  await signOut(page);

  await button(page, 'Use a passkey').click();
  await expect(alert(page)).toContainText('That passkey could not be verified');
});

test('one passkey signs in to the vanity domain, and still does after the domain changes', async ({
  page,
  portico,
}) => {
  const { services } = portico;
  const tenant = await portico.tenant({ withDomain: true });
  await addAuthenticator(page);
  await withoutPasskeyAutofill(page);
  await signIn(page, await portico.user(tenant), '/account');
  await addFirstPasskey(page);
  await signOut(page);
  await button(page, 'Use a passkey').click();
  await expect(page).toHaveURL(portico.vanityUrl(tenant, '/client-portal/dashboard'));
  await signOut(page);

  const hostname = `new.${tenant.slug}.localhost`;
  await services.db.portalDomain.deleteMany({ where: { tenantId: tenant.id } });
  await registerDomain(services, OPERATOR, tenant.id, hostname);
  const deepLink = portico.vanityUrl({ hostname }, '/client-portal/dashboard?moved=1');
  await page.goto(deepLink);
  await button(page, 'Use a passkey').click();
  await expect(page).toHaveURL(deepLink);
  await expectSignedIn(page);
});

test('a passkey enrolled under the required policy then signs in by autofill', async ({ page, portico }) => {
  const tenant = await portico.tenant({ secondFactor: 'required' });
  const user = await portico.user(tenant);
  await addAuthenticator(page);
  await beginSignIn(page, user);
  await expect(page.getByRole('heading')).toHaveText('Protect your account');
  await expectAccessible(page);
  await page.getByRole('button', { name: /^Passkey/ }).click();
  await createPasskey(page, '');
  await button(page, 'I have saved them').click();
  await expectSignedIn(page);

  await page.context().clearCookies();
  await openSignIn(page, tenant.slug, '/account');
  await expect(page).toHaveURL('/account');
  await expect(page.getByText(/Last used/)).toBeVisible();
});
