import { totpCode, uniquePhone, wrongTotpCode } from '@/testing/harness/fixtures';
import {
  alert,
  beginSignIn,
  button,
  confirm,
  downloadFrom,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  signOut,
  submitPassword,
  test,
  toast,
} from './support';

const fullWidth = (digits: string) =>
  digits.replace(/\d/g, (digit) => String.fromCharCode(0xff10 + Number(digit)));

test('a code may be pasted with a space, or typed in full-width digits', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant, { withTotp: true });
  const field = page.getByLabel('Verification code');
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await beginSignIn(page, user);
  await expect(field).toBeFocused();

  await page.keyboard.type(wrongTotpCode(user.totpSecret));
  await expect(field).toHaveAccessibleDescription(/That code is not right/);
  await expect(field).toHaveValue('');
  await expectAccessible(page);
  await page.evaluate(
    (code) => navigator.clipboard.writeText(code),
    totpCode(user.totpSecret).replace(/^.../, '$& '),
  );
  await page.keyboard.press('ControlOrMeta+V');
  await signOut(page);

  await submitPassword(page, user);
  await expect(field).toBeFocused();
  await page.keyboard.type(fullWidth(totpCode(user.totpSecret, 1)));
  await expectSignedIn(page);
});

test('a trusted device skips the code until it is revoked', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant, { withTotp: true });
  await beginSignIn(page, user);
  await page.getByLabel('Trust this device for 30 days').check();
  await enterCode(page, totpCode(user.totpSecret));
  await signOut(page);

  await submitPassword(page, user);
  await page.getByRole('link', { name: 'Manage security' }).click();
  await page.getByRole('button', { name: /^Revoke: / }).click();
  await button(page.getByRole('dialog'), 'Revoke').click();
  await expect(page.getByText('No trusted devices')).toBeVisible();
  await signOut(page);

  await submitPassword(page, user);
  await expect(page.getByLabel('Verification code')).toBeFocused();
});

test('device trust copied to another kind of device is revoked', async ({
  page,
  otherBrowser,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant, { withTotp: true });
  await beginSignIn(page, user, '/account');
  await page.getByLabel('Trust this device').check();
  await enterCode(page, totpCode(user.totpSecret));
  await expect(button(page, 'Revoke all')).toBeVisible();

  const firefox = await otherBrowser({
    userAgent: 'Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0',
  });
  await firefox
    .context()
    .addCookies((await page.context().cookies()).filter(({ name }) => name.includes('trusted-device')));
  await beginSignIn(firefox, user);
  await expect(firefox.getByLabel('Verification code')).toBeVisible();

  await page.reload();
  await expect(page.getByText('No trusted devices')).toBeVisible();
  await expect(page.getByText('Device trust presented by another device')).toBeVisible();
});

test('a reload resumes the second step', async ({ page, portico }) => {
  const tenant = await portico.tenant({ secondFactor: 'email' });
  const user = await portico.user(tenant);
  const field = page.getByLabel('Verification code');
  await beginSignIn(page, user);
  await expect(field).toBeVisible();
  await page.reload();
  await enterCode(page, await portico.codeSentTo(user.email));
  await expectSignedIn(page);
});

test('a backup code works in lower case without its dash', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant, { withTotp: true });
  await beginSignIn(page, user);
  await button(page, 'Try another way').click();
  await expectAccessible(page);
  await button(page, 'Use a backup code').click();
  await page.getByLabel('Backup code').fill('AAAA-AAAA');
  await button(page, 'Verify').click();
  await expect(alert(page)).toContainText('That backup code is not right');
  await page.getByLabel('Backup code').fill(String(user.backupCodes[0]).toLowerCase().replace('-', ''));
  await button(page, 'Verify').click();
  await expectSignedIn(page);
});

test('an expired attempt says so, and leads back to the form', async ({ page, portico, tenant }) => {
  const user = await portico.user(tenant, { withTotp: true });
  await beginSignIn(page, user);
  await expect(page.getByLabel('Verification code')).toBeVisible();
  await portico.services.pool.query(
    "UPDATE temporary_auth_tokens SET expires_at = now() - interval '1 s' WHERE user_id = $1",
    [user.id],
  );
  await enterCode(page, totpCode(user.totpSecret));
  await expect(alert(page)).toContainText('has expired');
  await button(page, 'Back to sign-in').click();
  await expect(page.getByLabel('Email or phone')).toHaveValue(user.email);
});

test('the email policy mails a code, and another after the countdown', async ({ page, portico }) => {
  const tenant = await portico.tenant({ secondFactor: 'email' });
  const user = await portico.user(tenant);
  await page.clock.install();
  await beginSignIn(page, user);
  await portico.codeSentTo(user.email);
  await expect(page.getByRole('button', { name: /Send a new code in/ })).toBeDisabled();
  await expectAccessible(page);

  await page.clock.fastForward(31_000);
  await portico.services.db.sentCode.updateMany({
    where: { tenantId: tenant.id },
    data: { sentAt: new Date(Date.now() - 31_000) },
  });
  await button(page, 'Send a new code').click();
  await expect(page.getByText('A new code is on its way.')).toBeVisible();
  await enterCode(page, await portico.codeSentTo(user.email));
  await expectSignedIn(page);
});

test('the required policy enrols an authenticator before any session exists', async ({ page, portico }) => {
  const tenant = await portico.tenant({ secondFactor: 'required' });
  const user = await portico.user(tenant);
  await beginSignIn(page, user, '/account');
  await page.getByRole('button', { name: /Authenticator app/ }).click();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await expectAccessibleOnDarkPhone(page);
  expect(await portico.services.db.session.count({ where: { userId: user.id } })).toBe(0);

  await enterCode(page, totpCode(await page.locator('code').innerText()));
  const codes = page.getByRole('list', { name: 'Backup codes' }).getByRole('listitem');
  await expect(codes).toHaveCount(10);
  expect(await downloadFrom(button(page, 'Download'))).toContain((await codes.allInnerTexts()).join('\n'));
  await button(page, 'I have saved them').click();

  await confirm(page, 'Remove: Authenticator app', 'Remove');
  await expect(alert(page)).toContainText('Add another before removing this one');
});

test('a verified number receives codes, as another way beside an authenticator', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant, { withTotp: true });
  const phone = uniquePhone();
  await beginSignIn(page, user, '/account');
  await enterCode(page, totpCode(user.totpSecret));
  await button(page, 'Set up: Text message').click();
  await page.getByLabel('Mobile number').fill(phone.replace('+84', '0'));
  await button(page, 'Send code').click();
  await enterCode(page, await portico.codeSentTo(phone));
  await expect(toast(page)).toContainText('Your second step is ready');
  await signOut(page);

  await submitPassword(page, user);
  await button(page, 'Try another way').click();
  await button(page, 'Get a text message').click();
  const code = await portico.codeSentTo(phone);
  await enterCode(page, code);
  await expectSignedIn(page);

  // In view, the inbox would refresh itself while it is being examined.
  await page.addInitScript(() => Object.defineProperty(document, 'hidden', { value: true }));
  await page.goto('/dev/inbox');
  await expect(page.getByRole('article').filter({ hasText: phone }).first()).toContainText(code);
  await expectAccessible(page);
});
