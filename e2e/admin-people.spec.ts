import { PASSWORD, unique } from '@/testing/harness/fixtures';
import {
  alert,
  beginSignIn,
  button,
  confirm,
  expect,
  expectAccessibleOnBothScreens,
  mainHeading,
  openAsAdmin,
  signIn,
  test,
  toast,
} from './support';

test('people are paged, filtered, searched and invited', async ({ page, portico, tenant }) => {
  const admin = await portico.user(tenant, { role: 'ADMIN', name: 'The Admin' });
  const mai = await portico.user(tenant, { name: 'Nguyễn Thị Mai', role: 'SELLER', phone: '0912345678' });
  await Promise.all(Array.from({ length: 25 }, () => portico.user(tenant)));
  const people = page.getByRole('table').getByRole('link');
  await signIn(page, admin, '/admin/people');
  await expect(people).toHaveCount(25);
  await button(page, 'Next').click();
  await expect(people).toHaveText(['Nguyễn Thị Mai', 'The Admin']);
  await expectAccessibleOnBothScreens(page);

  await test.step('on a phone the navigation names the group that is in view', async () => {
    const phone = await page.context().newPage();
    await phone.setViewportSize({ width: 360, height: 740 });
    await phone.goto(new URL('/admin/audit', page.url()).href);
    await expect(phone.getByRole('navigation').getByText('Security', { exact: true })).toBeInViewport({
      ratio: 1,
    });
    await phone.close();
  });

  await page.getByLabel('Search').fill(admin.email.toUpperCase());
  await expect(people).toHaveText(['The Admin']);
  await page.getByLabel('Role').selectOption('SELLER');
  await expect(page.getByText('Nobody matches')).toBeVisible();
  await page.getByLabel('Search').fill('nguyen mai');
  await people.click();
  await expect(page.getByRole('region', { name: 'Profile' })).toContainText(mai.email);
  await page.getByRole('link', { name: 'All people' }).click();
  await expect(page.getByLabel('Search')).toHaveValue('nguyen mai');

  const email = `${unique('new')}@example.com`;
  const dialog = page.getByRole('dialog');
  await button(page, 'Invite').click();
  await dialog.getByLabel('Email').fill(mai.email);
  await button(page, 'Send invitation').click();
  await expect(alert(page)).toContainText('already uses this email');
  await dialog.getByLabel('Email').fill(email);
  await dialog.getByLabel('Role').selectOption('ADMIN');
  await portico.ageSessions({ tenantId: tenant.id });
  await button(page, 'Send invitation').click();
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await button(page, 'Continue').click();
  await expect(dialog).toHaveCount(0);
  await portico.mailTo(email, /\/auth\/invitation/);
  await page.getByLabel('Search').fill('');
  await page.getByLabel('Role').selectOption('ADMIN');
  await expect(page.getByRole('row', { name: email })).toContainText('No password yet');
});

test("a support case: one person's sessions, factors, lock, KYC, access and deletion", async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const { db, cipher } = portico.services;
  const user = await portico.user(tenant, { withTotp: true, name: '<b>Mai</b>' });
  const kycDataEncrypted = cipher.encrypt('{"address":{"city":"Huế"}}');
  await db.user.update({ where: { id: user.id }, data: { kycStatus: 'PENDING', kycDataEncrypted } });
  await db.externalLink.create({ data: { tenantId: tenant.id, userId: user.id, whmcsClientId: '7001' } });
  const theirs = await otherBrowser();
  await signIn(theirs, user);
  for (let guess = 0; guess < 5; guess++) {
    await theirs.request.post(`${portico.url}/api/trpc/auth.login`, {
      data: { json: { ...user.login, password: 'a wrong guess' } },
    });
  }
  await openAsAdmin(page, portico, tenant, `/admin/people/${user.id}`);
  await expect(mainHeading(page)).toHaveText('<b>Mai</b>');
  await expect(page.getByRole('region', { name: 'Profile' })).toContainText('WHMCS client7001');
  await expect(page.getByRole('region', { name: 'Recent activity' })).toContainText('Failed sign-in');
  await expectAccessibleOnBothScreens(page);

  await button(page, 'Unlock').click();
  await expect(button(page, 'Unlock')).toBeHidden();
  await page.getByRole('button', { name: /^End session/ }).click();
  await button(page.getByRole('dialog'), 'End session').click();
  await expect(toast(page)).toContainText('One session was ended');
  await theirs.reload();
  await expect(theirs).toHaveURL(/\/auth\/login/);
  await confirm(page, 'Reset factors');
  await expect(page.getByText('None set up')).toBeVisible();
  await button(page, 'Send a reset link').click();
  await portico.mailTo(user.email, /reset-password/);

  await button(page, 'Review').click();
  await expect(page.getByRole('dialog')).toContainText('Huế');
  await page.getByLabel('Status').selectOption('Verified');
  await button(page, 'Save').click();
  await expect(page.getByRole('region', { name: 'Identity check' })).toContainText('Verified');
  await button(page, 'Edit').click();
  await page.getByLabel('Company ID').fill('co-42');
  await button(page, 'Save').click();
  await expect(page.getByRole('region', { name: 'Profile' })).toContainText('co-42');

  await confirm(page, 'Disable');
  await expect(button(page, 'Enable')).toBeVisible();
  await beginSignIn(theirs, user);
  await expect(alert(theirs)).toContainText('disabled');

  await confirm(page, 'Delete');
  await expect(page).toHaveURL('/admin/people');
  await expect(page.getByRole('table').getByRole('link')).toHaveCount(1);
  await page.goto(`/admin/people/${user.id}`);
  await expect(mainHeading(page)).toHaveText('No such account');
});

test('the last admin stays, and one who steps down loses the console', async ({ page, portico, tenant }) => {
  const admin = await portico.user(tenant, { role: 'ADMIN' });
  await signIn(page, admin, `/admin/people/${admin.id}`);
  await button(page, 'Change role').click();
  await page.getByRole('combobox', { name: 'Role' }).selectOption('BUYER');
  await button(page, 'Save').click();
  await expect(alert(page)).toContainText('last admin');
  await portico.user(tenant, { role: 'ADMIN' });
  await button(page, 'Save').click();
  await expect(page).toHaveURL(/\/auth\/login/);
  await signIn(page, admin, '/admin/policy');
  await expect(page).toHaveURL('/client-portal/dashboard');
});
