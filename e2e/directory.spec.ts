import { HttpClient } from '@/testing/harness/http-client';
import { scimClient } from '@/testing/steps/directory';
import { makeOrganization } from '@/testing/steps/organizations';
import {
  button,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  openAsAdmin,
  signIn,
  test,
} from './support';

test('an owner connects a directory, gives a group a role and reads the log, and an admin revokes the token', async ({
  page,
  portico,
  tenant,
}) => {
  const owner = await portico.user(tenant);
  const { id } = await makeOrganization(portico.services, tenant, { members: [[owner, 'OWNER']] });
  await signIn(page, owner, `/account/organizations/${id}`);
  await page.getByRole('link', { name: 'Open directory sync' }).click();
  await expect(page.getByText('Prove an email domain')).toBeVisible();
  await page.getByText('Microsoft Entra ID', { exact: true }).click();
  await expect(page.getByText('Secret Token')).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Create a token').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Name').fill('Entra');
  await button(dialog, 'Create a token').click();
  const token = await page.getByText(/^portico_scim_/).innerText();
  await button(page, 'Done').click();
  const { origin, port } = new URL(await page.getByText(/\/scim\/v2$/).innerText());
  const scim = scimClient(new HttpClient(origin, () => Number(port)), token);
  const person = await scim('POST', '/Users', { userName: 'contractor@example.com' });
  await scim('POST', '/Groups', { displayName: 'Sales', members: [{ value: person.body.id }] });
  await scim('POST', '/Users', { userName: 'no address' });

  await page.reload();
  await button(page, 'Change role: Sales').click();
  await dialog.getByLabel('Role').selectOption('SELLER');
  await button(dialog, 'Change role').click();
  await expect(page.getByRole('region', { name: 'Groups' })).toContainText('SELLER');
  const log = page.getByRole('region', { name: 'What the directory did' });
  await expect(log).toContainText('contractor@example.com · not managed');
  await expect(log).toContainText('no valid email address');
  await expect(dialog).toBeHidden();
  await expectAccessibleOnDarkPhone(page);

  await page.context().clearCookies();
  await openAsAdmin(page, portico, tenant, `/admin/organizations/${id}/directory`);
  await button(page, 'Revoke: Entra').click();
  await button(page.getByRole('alertdialog').or(dialog), 'Revoke').click();
  await expect(log).toContainText('Directory token revoked');
  expect((await scim('GET', '/Users')).status).toBe(401);
});
