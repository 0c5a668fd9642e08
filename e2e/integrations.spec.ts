import { searchRecords } from '@/journeys/get-started/aftercare/link-existing';
import {
  alert,
  button,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  openAsAdmin,
  test,
} from './support';

test('an admin connects, tests and disconnects both services', async ({ page, portico, tenant, outside }) => {
  await portico.services.db.integration.deleteMany({ where: { tenantId: tenant.id } });
  await openAsAdmin(page, portico, tenant, '/admin/integrations');
  const [whmcs, salesforce] = ['WHMCS', 'Salesforce'].map((name) =>
    page.getByRole('region', { name, exact: true }),
  );

  await button(whmcs, 'Set up').click();
  await whmcs.getByLabel('WHMCS address').fill(outside.whmcs.settings.url);
  await whmcs.getByLabel('API identifier').fill(outside.whmcs.settings.identifier);
  await whmcs.getByLabel('API secret').fill(outside.whmcs.settings.secret);
  await button(salesforce, 'Set up').click();
  await salesforce.getByLabel('My Domain address').fill(outside.salesforce.settings.url);
  await salesforce.getByLabel('Consumer key').fill(outside.salesforce.settings.clientId);
  await salesforce.getByLabel('Consumer secret').fill(outside.salesforce.settings.clientSecret);
  await salesforce.getByLabel('Contact field for gender').fill('Gender__c');
  await expectAccessible(page);
  await button(whmcs, 'Save and test').click();
  await expect(whmcs).toContainText('WHMCS answered and accepted these settings');
  await button(salesforce, 'Save and test').click();
  await expect(alert(page)).toContainText('INVALID_FIELD Gender__c');
  await expectAccessibleOnDarkPhone(page);

  await button(salesforce, 'Edit').click();
  await expect(salesforce.getByLabel('Consumer secret')).toBeEmpty();
  await salesforce.getByLabel('Contact field for gender').fill('Sex__c');
  await button(salesforce, 'Save and test').click();
  await expect(salesforce).toContainText('Salesforce answered and accepted these settings');

  outside.whmcs.fail(/./, 'error');
  await button(whmcs, 'Test connection').click();
  await expect(alert(page)).toContainText('WHMCS is busy or failing');
  await button(whmcs, 'Disconnect').click();
  await button(page.getByRole('dialog'), 'Disconnect').click();
  await expect(whmcs).toContainText('Not set up');
});

test('an admin settles a conflict between the two services', async ({ page, portico, tenant, outside }) => {
  const user = await portico.user(tenant);
  const WHMCS_Client_Id__c = outside.whmcs.addClient({
    email: 'ken@old.example',
    firstname: 'Ken',
    lastname: 'Mori',
  });
  const account = outside.salesforce.org.insert('Account', {
    PersonEmail: user.email,
    LastName: 'Mori',
    WHMCS_Client_Id__c,
  });
  await searchRecords(portico.services, { tenantId: tenant.id, userId: user.id });

  await openAsAdmin(page, portico, tenant, '/admin/integrations');
  await button(page, `Settle: ${user.email}`).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('ken@old.example');
  await button(dialog, 'Settle').click();
  await expect(dialog).toContainText('The records still disagree');
  await expectAccessibleOnDarkPhone(page);
  await dialog.getByLabel('Link these records').check();
  await button(dialog, 'Settle').click();
  await expect(page.getByText('No problems in the last 30 days')).toBeVisible();
  expect(account).toMatchObject({ WHMCS_Client_Id__c, Portal_User_Id__c: user.id });
});
