import { startOpenIdProvider } from '@/testing/counterparts/openid-provider';
import { SAML_PASSWORD, startSimpleSamlPhp } from '@/testing/counterparts/simplesamlphp';
import { totpCode } from '@/testing/harness/fixtures';
import { organizationWithDomain } from '@/testing/steps/connections';
import {
  button,
  enterCode,
  expect,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  link,
  openAsAdmin,
  signIn,
  submitPassword,
  test,
  toast,
} from './support';

const DEEP_LINK = '/client-portal/dashboard?order=42#totals';

async function addConnection(page, kind, name) {
  await button(page, 'Add connection').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Type').selectOption(kind);
  await dialog.getByLabel('Name').fill(name);
  await button(dialog, 'Add connection').click();
  // The organization's own page may have the same heading.
  await expect(page).toHaveURL(/\/connections\/\w+$/);
  await expect(page.getByRole('heading', { name, exact: true })).toBeVisible();
  await expect(page.locator('code').first()).toContainText('/auth/sso/');
}

async function turnOn(page) {
  await page.getByLabel('People can sign in with it').check();
  await button(page, 'Apply').click();
  await expect(page.getByText('On', { exact: true })).toBeVisible();
}

async function signInAtProvider(page, username, password?) {
  await page.locator('input[name=username]').fill(username);
  if (password) await page.locator('input[name=password]').fill(password);
  await page.keyboard.press('Enter');
}

test('an owner sets up SimpleSAMLphp, which takes a newcomer from a vanity deep link to that page', async ({
  page,
  portico,
  otherBrowser,
}) => {
  const provider = await startSimpleSamlPhp();
  try {
    const tenant = await portico.tenant({ withDomain: true });
    const owner = await portico.user(tenant);
    const { organizationId, domain } = await organizationWithDomain(portico.services, tenant, {
      members: [[owner, 'OWNER']],
    });
    provider.addPerson('peter', {
      mail: `peter@${domain}`,
      givenName: 'Peter',
      sn: 'Gibbons',
      groups: ['it'],
    });

    await signIn(page, owner);
    await page.goto(`/account/organizations/${organizationId}`);
    await addConnection(page, 'saml', 'Initech');
    const [entityId, callbackUrl] = await page.locator('code').allTextContents();
    provider.register({ entityId, callbackUrl });
    await page.getByLabel('Metadata URL').fill(provider.metadataUrl);
    await button(page, 'Save details').click();
    await link(page, 'Test sign-in').click();
    await signInAtProvider(page, 'peter', SAML_PASSWORD);
    await expect(page.getByText('The test passed')).toBeVisible();
    await expect(page.getByText('Peter Gibbons')).toBeVisible();
    await turnOn(page);
    await expectAccessibleOnDarkPhone(page);

    const peter = await otherBrowser();
    await peter.goto(portico.vanityUrl(tenant, DEEP_LINK));
    await peter.getByLabel('Email or phone').fill(`peter@${domain}`);
    await expect(link(peter, 'Continue with Initech')).toBeVisible();
    await expectAccessibleOnDarkPhone(peter);
    await peter.getByLabel('Email or phone').press('Enter');
    await signInAtProvider(peter, 'peter', SAML_PASSWORD);
    await expect(peter).toHaveURL(portico.vanityUrl(tenant, DEEP_LINK));
    await expectSignedIn(peter);

    // He has no password, so the provider confirms him in another tab.
    await portico.ageSessions({ tenantId: tenant.id });
    await peter.goto(`${portico.url}/account`);
    await peter.getByRole('button', { name: /Download/ }).click();
    const [opened, download] = [peter.context().waitForEvent('page'), peter.waitForEvent('download')];
    await link(peter, 'Confirm with Initech').click();
    await signInAtProvider(await opened, 'peter', SAML_PASSWORD);
    expect((await download).suggestedFilename()).toMatch(/\.json$/);
  } finally {
    await provider.stop();
  }
});

test('an admin adds an OpenID provider, which a customer links and then follows from a vanity deep link', async ({
  page,
  portico,
  otherBrowser,
}) => {
  const provider = await startOpenIdProvider();
  try {
    const tenant = await portico.tenant({ withDomain: true });
    const user = await portico.user(tenant, { withTotp: true });
    provider.addPerson('mai', { email: user.email, email_verified: true });

    await openAsAdmin(page, portico, tenant, '/admin/connections');
    await addConnection(page, 'oidc', 'Acme ID');
    provider.allow(await page.locator('code').textContent());
    await page.getByLabel('Issuer').fill(provider.issuer);
    await page.getByLabel('Client ID').fill(provider.settings.clientId);
    await page.getByLabel('Client secret').fill(provider.settings.clientSecret);
    await button(page, 'Save details').click();
    await expect(toast(page)).toContainText('Saved');
    await turnOn(page);

    const mai = await otherBrowser();
    const deepLink = portico.vanityUrl(tenant, DEEP_LINK);
    async function leaveForProvider() {
      await mai.goto(deepLink);
      await expect(link(mai, 'Continue with Acme ID')).toHaveAttribute('href', /totals/);
      await link(mai, 'Continue with Acme ID').click();
      await signInAtProvider(mai, 'mai');
    }
    await leaveForProvider();
    await expect(link(mai, 'Sign in and link')).toBeVisible();
    await expectAccessibleOnDarkPhone(mai);
    await link(mai, 'Sign in and link').click();
    await submitPassword(mai, user);
    await enterCode(mai, totpCode(user.totpSecret));
    await button(mai, 'Link Acme ID').click();
    await expect(mai).toHaveURL(deepLink);
    await expectSignedIn(mai);

    await mai.context().clearCookies();
    await mai.goto('about:blank');
    await leaveForProvider();
    await enterCode(mai, totpCode(user.totpSecret, 1));
    await expect(mai).toHaveURL(deepLink);
    await expectSignedIn(mai);

    await mai.goto(`${portico.url}/account`);
    await button(mai, 'Unlink: Acme ID').click();
    await button(mai.getByRole('dialog').or(mai.getByRole('alertdialog')), 'Unlink').click();
    await expect(button(mai, 'Link Acme ID')).toBeVisible();

    await page.reload();
    await expect(page.getByText('An account with this email exists')).toBeVisible();
    await expectAccessibleOnDarkPhone(page);
  } finally {
    await provider.stop();
  }
});
