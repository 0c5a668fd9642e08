import { totpCode, unique, uniquePhone } from '@/testing/harness/fixtures';
import { FIREFOX } from '@/testing/harness/http-client';
import {
  alert,
  button,
  confirm,
  downloadFrom,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  expectSignedIn,
  signIn,
  signOut,
  submitPassword,
  test,
  toast,
} from './support';

test('the name changes at once, and the email and phone once verified', async ({ page, portico, tenant }) => {
  const [oldPhone, phone, email] = [uniquePhone(), uniquePhone(), `${unique('new')}@example.com`];
  const user = await portico.user(tenant, { phone: oldPhone });
  const profile = page.getByRole('region', { name: 'Profile' });
  await signIn(page, user, '/account');
  await button(page, 'Change name').click();
  await page.getByLabel('Name', { exact: true }).fill('Nguyễn Thị Mai');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('banner')).toContainText('Nguyễn Thị Mai');

  await button(page, 'Change email').click();
  await page.getByLabel('New email').fill(email);
  await button(page, 'Send code').click();
  const code = await portico.codeSentTo(email);
  await expect(profile.getByRole('definition').filter({ hasText: user.email })).toBeAttached();
  await expectAccessible(page);
  await enterCode(page, code);
  await expect(toast(page)).toContainText('Your email was changed');
  await portico.mailTo(user.email, /email address was changed/);

  await button(page, 'Change phone').click();
  await page.getByLabel('New mobile number').fill(phone);
  await button(page, 'Send code').click();
  await enterCode(page, await portico.codeSentTo(phone));
  await expect(toast(page)).toContainText('Your phone number was changed');
  await expect(profile).toContainText(phone);
  await portico.smsTo(oldPhone, /no longer uses this number/);

  await signOut(page);
  await submitPassword(page, { ...user, email });
  await expectSignedIn(page);
});

test('a new password must be a good one, and signs the other browser out', async ({
  page,
  otherBrowser,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  const password = 'amber kettle on the ridge';
  const other = await otherBrowser();
  await signIn(other, user);
  await signIn(page, user, '/account');
  await button(page, 'Change password').click();
  await page.getByLabel('Current password').fill(user.password);
  await page.getByLabel('New password').fill('password123');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('New password')).toHaveAccessibleDescription(/too common/);
  await page.getByLabel('New password').fill(password);
  await page.keyboard.press('Enter');
  await expect(toast(page)).toContainText('Your password was changed');
  await expect(page.getByRole('region', { name: 'Recent activity' })).toContainText('Password changed');
  await portico.mailTo(user.email, /Your password was changed/);

  await other.reload();
  await expect(other).toHaveURL(/\/auth\/login/);
});

test('a sensitive change asks for the password, then carries on', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  const asking = page.getByRole('dialog', { name: 'Confirm it is you' });
  await signIn(page, user, '/account');
  await portico.ageSessions({ userId: user.id });

  await button(page, 'Set up: Authenticator app').click();
  await button(asking, 'Cancel').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await button(page, 'Set up: Authenticator app').click();
  await asking.getByLabel('Password', { exact: true }).fill('not the password');
  await button(asking, 'Continue').click();
  await expect(alert(page)).toHaveText('That password is not right.');
  await asking.getByLabel('Password', { exact: true }).fill(user.password);
  await button(asking, 'Continue').click();

  await expect(page.getByLabel('Verification code')).toBeFocused();
  await enterCode(page, totpCode(await page.locator('code').innerText()));
  await expect(page.getByRole('list', { name: 'Backup codes' }).getByRole('listitem')).toHaveCount(10);
  await expectAccessible(page);
  await button(page, 'I have saved them').click();
  await expect(page.getByText('10 left')).toBeVisible();
});

test('few backup codes bring a warning, until new ones are made', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant, { withTotp: true });
  await portico.services.pool.query(
    'DELETE FROM backup_codes WHERE ctid IN (SELECT ctid FROM backup_codes WHERE user_id = $1 LIMIT 8)',
    [user.id],
  );
  const warning = page.getByText('Only 2 backup codes are left');
  await signIn(page, user);
  await expect(warning).toBeVisible();
  await page.getByRole('link', { name: 'Make new codes' }).click();
  await expect(button(page, 'Make new codes')).toBeVisible();
  await expect(warning).toBeVisible();
  await expectAccessibleOnBothScreens(page);

  await confirm(page, 'Make new codes');
  await button(page, 'I have saved them').click();
  await expect(warning).toBeHidden();
});

test('a new device is announced by mail, and sessions end singly or all at once', async ({
  page,
  otherBrowser,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  const sessions = page.getByRole('region', { name: 'Sessions' }).getByRole('listitem');
  await signIn(page, user, '/account');
  const [firefox, third] = [await otherBrowser({ userAgent: FIREFOX }), await otherBrowser()];
  await signIn(firefox, user);
  await portico.mailTo(user.email, /new device.*Firefox/s);
  await third.request.post('/api/trpc/auth.login', { data: { json: user.login } });
  await page.reload();
  await expect(sessions).toHaveCount(3);

  await confirm(page, 'End session: Firefox · Windows', 'End session');
  await expect(sessions).toHaveCount(2);
  await firefox.reload();
  await expect(firefox).toHaveURL(/\/auth\/login/);

  await confirm(page, 'End all others');
  await expect(sessions).toHaveText([/This device/]);
  expect((await third.request.get('/api/trpc/auth.getSession')).status()).toBe(401);
});

test('the data can be downloaded, and the account deleted', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant);
  await signIn(page, user, '/account');
  expect(JSON.parse(await downloadFrom(button(page, 'Download my data'))).account.email).toBe(user.email);

  // Stale, so that the password is asked for on top of the open confirmation.
  await portico.ageSessions({ userId: user.id });
  await button(page, 'Delete my account').click();
  const deletion = button(page.getByRole('dialog'), 'Delete my account');
  await deletion.click();
  await expect(page.getByLabel('I understand')).toHaveAttribute('aria-invalid', 'true');
  await page.getByLabel('I understand').check();
  await deletion.click();
  await page
    .getByRole('dialog', { name: 'Confirm it is you' })
    .getByLabel('Password', { exact: true })
    .fill(user.password);
  await page.keyboard.press('Enter');

  await expect(page.getByText('Your account has been deleted.')).toBeVisible();
  await submitPassword(page, user);
  await expect(alert(page)).toContainText('Those sign-in details are not right');
});
