import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { createApp } from '@/features/apps/manage';
import { RECIPES } from '@/features/apps/recipes';
import { OPERATOR } from '@/features/audit/record';
import { freePort } from '@/platform/free-port';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { startApache } from '@/testing/counterparts/apache';
import { temporaryFolder } from '@/testing/harness/database';
import { startProgram } from '@/testing/harness/program';
import {
  button,
  expect,
  expectAccessibleOnBothScreens,
  openAsAdmin,
  signOut,
  submitPassword,
  test,
} from './support';

test('Apache, set up from the console’s recipe, signs in and is signed out by the back channel', async ({
  page: admin,
  portico,
  otherBrowser,
}) => {
  const tenant = await portico.tenant({ withDomain: true });
  const [user, port] = [await portico.user(tenant), await freePort()];
  const wiki = `http://127.0.0.1:${port}/wiki`;
  const redirectUri = `http://127.0.0.1:${port}/callback`;

  await openAsAdmin(admin, portico, tenant, '/admin/apps');
  await button(admin, 'Add an app').click();
  const dialog = admin.getByRole('dialog');
  await dialog.getByLabel('Name', { exact: true }).fill('Wiki');
  await dialog.getByRole('radio', { name: 'OpenID Connect' }).check();
  await dialog.getByLabel('Redirect URIs').fill(` ${redirectUri}\n`);
  await dialog.getByLabel('Back-channel logout URI').fill(`${redirectUri}?logout=backchannel`);
  await button(dialog, 'More settings').click();
  await expectAccessibleOnBothScreens(admin);
  await button(dialog, 'Save').click();
  await dialog.getByLabel('Recipe').selectOption('apache');
  await expectAccessibleOnBothScreens(admin);
  const recipe = await dialog.locator('pre').innerText();
  await button(dialog, 'Done').click();
  await expect(admin.getByRole('region', { name: 'Signing keys' })).toBeVisible();

  const apache = await startApache(port, recipe);
  const page = await otherBrowser();
  try {
    await page.goto(wiki);
    const authorizeUrl = `/o/${tenant.slug}/authorize?client_id=${/OIDCClientID (\w+)/.exec(recipe)?.[1]}`;
    await submitPassword(page, user);
    await expect(page.getByRole('heading'), apache.output()).toHaveText('The wiki');
    expect((await page.reload())?.headers()['x-email']).toBe(user.email);

    await page.goto(
      `${portico.url}${authorizeUrl}&response_type=code&redirect_uri=https://typo.example.org/`,
    );
    await expect(page.getByText('an address that it has not registered')).toBeVisible();
    await expectAccessibleOnBothScreens(page);

    await page.goto(`${portico.url}/account`);
    await expect(page.getByRole('region', { name: 'Connected apps' })).toContainText('Wiki');
    await signOut(page);
    await admin.getByRole('link', { name: 'Setup and logs' }).click();
    await expect(admin.getByRole('region', { name: 'Recent failures' })).toContainText(
      'https://typo.example.org/',
    );
    await expect(admin.getByRole('table')).toContainText('Delivered');
    await expect(admin.getByRole('table').getByRole('link')).toHaveText(user.email);
    await expectAccessibleOnBothScreens(admin);
    await page.goto(wiki);
    await expect(page).toHaveURL(/\/auth\/login/);
  } finally {
    await apache.stop();
  }
});

test('Auth.js signs in with consent, a device is connected, and the app begins the sign-out', async ({
  page,
  portico,
  tenant,
}) => {
  const [user, port] = [await portico.user(tenant), await freePort()];
  const home = `http://127.0.0.1:${port}/`;
  const redirectUri = `${home}auth/callback/portico`;
  const {
    issuer = '',
    id,
    clientSecret = '',
  } = await createApp(portico.services, OPERATOR, tenant.id, {
    name: 'Help desk',
    kind: 'oidc',
    url: home,
    redirectUris: [redirectUri],
    backchannelLogoutUri: `${home}backchannel-logout`,
    thirdParty: true,
  });
  const variables = parseEnv(RECIPES.authJs({ issuer, clientId: id, clientSecret, redirectUri }));
  const app = await startProgram(process.execPath, [join(PACKAGE_ROOT, 'examples/openid/app.mjs')], {
    folder: temporaryFolder(),
    ready: /Listening/,
    environment: { ...variables, PORT: String(port), AUTH_SECRET: 'the example app’s own secret' },
  });
  try {
    await page.goto(`${home}auth/signin`);
    await button(page, 'Sign in with Portico').click();
    await submitPassword(page, user);
    await expect(page.getByRole('heading')).toHaveText('Let Help desk sign you in?');
    await expectAccessibleOnBothScreens(page);
    await button(page, 'Allow').click();
    await expect(page.getByText(`Hello, ${user.email}.`), app.output()).toBeVisible();

    const post = async (endpoint: string, fields: Record<string, string>) => {
      const body = new URLSearchParams({ client_id: id, client_secret: clientSecret, ...fields });
      return (await fetch(issuer + endpoint, { method: 'POST', body })).json();
    };
    const open = async (fields: Record<string, string>) => {
      const device = await post('/device/authorize', { scope: 'openid', ...fields });
      await page.goto(device.verification_uri_complete);
      await button(page, 'Continue').click();
      return device;
    };
    await open({ acr_values: 'mfa' });
    await expect(page.getByRole('link', { name: 'Set one up in a new tab' })).toBeVisible();
    const { device_code, user_code } = await open({});
    await expect(page.getByRole('status')).toContainText(user_code);
    await expectAccessibleOnBothScreens(page);
    await button(page, 'Allow').click();
    await expect(page.getByRole('heading')).toHaveText('Your device is signed in to Help desk');
    const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
    expect(await post('/token', { grant_type, device_code })).toHaveProperty('id_token');

    await page.goto(home);
    await page.getByRole('link', { name: 'Sign out' }).click();
    await expect(page.getByRole('heading')).toHaveText('Sign out of Acme?');
    await expectAccessibleOnBothScreens(page);
    await button(page, 'Sign out').click();
    await expect(page).toHaveURL(home);
    await expect.poll(async () => (await page.reload())?.text()).toContain('Nobody is signed in.');
  } finally {
    await app.stop();
  }
});
