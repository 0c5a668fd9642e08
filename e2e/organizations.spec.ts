import { makeOrganization } from '@/testing/steps/organizations';
import {
  button,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  linkIn,
  openAsAdmin,
  submitPassword,
  test,
  toast,
} from './support';

test('an admin makes an organization, and its owner joins, switches to it and invites a newcomer', async ({
  page,
  portico,
  tenant,
}) => {
  async function invite(email, role) {
    await button(page, 'Invite someone').click();
    const dialog = page.getByRole('dialog', { name: 'Invite someone' });
    await dialog.getByLabel('Email').fill(email);
    await dialog.getByLabel('Role').selectOption(role);
    await button(dialog, 'Send invitation').click();
    await expect(dialog).toBeHidden();
    return linkIn(await portico.mailTo(email, /Join Initech/));
  }
  const owner = await portico.user(tenant);
  await makeOrganization(portico.services, tenant, { name: 'Hooli', members: [[owner, 'MEMBER']] });

  await openAsAdmin(page, portico, tenant, '/admin/organizations');
  await expect(page.getByRole('link', { name: 'Hooli' })).toBeVisible();
  await expectAccessibleOnDarkPhone(page);
  await button(page, 'New organization').click();
  await page.getByLabel('Name', { exact: true }).fill('Initech');
  await button(page, 'Create').click();
  const ownersLink = await invite(owner.email, 'Owner');
  await page.getByLabel('Metadata (JSON)').fill('{"constructor": "Bob"}');
  await button(page, 'Save the details').click();
  await expect(page.getByText('Metadata cannot use the names')).toBeVisible();
  await page.getByLabel('Metadata (JSON)').fill('{"plan": "gold"}');
  await button(page, 'Save the details').click();
  await expect(toast(page).filter({ hasText: 'details were saved' })).toBeVisible();
  await expectAccessible(page);

  await page.context().clearCookies();
  await page.goto(ownersLink);
  await submitPassword(page, owner);
  await button(page, 'Accept the invitation').click();
  await page.getByLabel('Switch organization').selectOption('Initech');
  await expect(page.getByRole('listitem').filter({ hasText: 'Initech' })).toContainText('Active');
  await expectAccessibleOnDarkPhone(page);

  await page.getByRole('link', { name: 'Manage: Initech' }).click();
  await button(page, 'Add a domain').click();
  await page.getByRole('textbox', { name: 'Domain' }).fill('initech.localhost');
  await page.keyboard.press('Enter');
  await button(page, 'Check now: initech.localhost').click();
  await expect(page.getByText('Verified', { exact: true })).toBeVisible();
  const newcomersLink = await invite('peter@example.com', 'Member');
  await expectAccessibleOnDarkPhone(page);

  await page.context().clearCookies();
  await page.goto(newcomersLink);
  await expect(page.getByRole('heading', { name: 'Join Initech' })).toBeVisible();
  await page.locator('input[name=password]').fill(owner.password);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('banner')).toContainText('Initech');
});
