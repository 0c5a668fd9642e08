import { PASSWORD, totpCode, unique } from '@/testing/harness/fixtures';
import { ADDRESS } from '@/testing/steps/get-started';
import {
  alert,
  button,
  confirm,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  mainHeading,
  openAsAdmin,
  proveEmail,
  test,
} from './support';

const newEmail = () => `${unique('new')}@example.com`;

async function getStarted(page, portico, tenant, email, query = '') {
  await page.goto(`/get-started?tenant=${tenant.slug}${query}`);
  await proveEmail(page, portico, email);
}

async function fill(page, fields) {
  for (const [label, value] of Object.entries(fields))
    await page.getByLabel(label, { exact: true }).fill(value);
}

test('a new customer signs up, resumes after a reload, keeps what they typed through a lapse, and lands on the vanity domain', async ({
  page,
  portico,
}) => {
  const tenant = await portico.tenant({ withDomain: true });
  const email = newEmail();
  await page.goto(`/get-started?tenant=${tenant.slug}`);
  await expectAccessible(page);
  await page.getByLabel('Email').fill(` ${email.toUpperCase()} `);
  await button(page, 'Email me a code').click();
  await expect(page.getByRole('button', { name: /Send a new code in 0:/ })).toBeDisabled();
  const code = await portico.codeSentTo(email);
  await page.reload();
  await enterCode(page, code === '000000' ? '000001' : '000000');
  await expect(alert(page)).toContainText('That code is not right');
  await enterCode(page, code);
  await expect(page.getByLabel('First name')).toBeVisible();
  await page.reload();

  await fill(page, { 'First name': 'Hana', 'Last name': 'Sato', 'New password': 'password123' });
  await button(page, 'Create account').click();
  await expect(alert(page)).toContainText('too common');
  await fill(page, { 'New password': PASSWORD });
  await portico.services.db.getStartedSession.updateMany({
    where: { tenantId: tenant.id },
    data: { expiresAt: new Date(0) },
  });
  await button(page, 'Create account').click();
  await expect(page.getByText('What you typed has been kept')).toBeVisible();
  await enterCode(page, await portico.codeSentTo(email));
  await button(page, 'Create account').click();
  await expect(page).toHaveURL(portico.vanityUrl(tenant, '/client-portal/dashboard'));
  await expect(mainHeading(page)).toHaveText('Welcome, Hana Sato');
});

test('an existing account is asked for its password only, then for its second factor', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant, { email: 'barbara@example.com', withTotp: true });
  await getStarted(page, portico, tenant, user.email, '&redirect=/account');
  await expect(page).toHaveURL(`/auth/login?from=get-started&redirect=%2Faccount&tenant=${tenant.slug}`);
  await expect(page.getByText('ba***@example.com')).toBeVisible();
  await fill(page, { Password: 'not the password' });
  await button(page, 'Sign in').click();
  await expect(alert(page)).toHaveText('Login failed');
  await expectAccessible(page);

  await fill(page, { Password: user.password });
  await page.getByLabel('Remember this device').check();
  await button(page, 'Sign in').click();
  await enterCode(page, totpCode(user.totpSecret));
  await expect(page).toHaveURL('/account');
  expect(await portico.services.db.trustedDevice.count({ where: { userId: user.id } })).toBe(1);
  await page.goto(`/auth/login?from=get-started&tenant=${tenant.slug}`);
  await expect(page.getByLabel('Email or phone')).toBeVisible();
});

test('a WHMCS customer moves over with a new password and a corrected address', async ({
  page,
  portico,
  tenant,
  outside,
}) => {
  const email = newEmail();
  outside.whmcs.addClient({ ...ADDRESS, email, firstname: 'Ken', lastname: 'Mori' });
  await getStarted(page, portico, tenant, email);
  await expect(page.getByLabel('Street address')).toHaveValue('1-2-3 Ebisu');
  await expectAccessibleOnDarkPhone(page);
  await fill(page, { 'New password': PASSWORD, 'Date of birth': '1985-12-01', City: 'Meguro' });
  await button(page, 'Create account').click();
  await expect(mainHeading(page)).toHaveText('Welcome, Ken Mori');
  expect(outside.whmcs.clients).toMatchObject([{ ...ADDRESS, city: 'Meguro' }]);
  expect(outside.salesforce.org.all('Contact')).toMatchObject([{ Birthdate: '1985-12-01' }]);
});

test('someone known to Salesforce asks about eligibility, and tries again after an outage', async ({
  page,
  portico,
  tenant,
  outside,
}) => {
  const email = newEmail();
  const { org } = outside.salesforce;
  org.insert('Account', {
    PersonEmail: email,
    FirstName: 'Lan',
    LastName: 'Vu',
    PersonMailingStreet: '5 Hang Bai',
  });
  await getStarted(page, portico, tenant, email);
  await expect(page.getByLabel('Street address')).toHaveValue('5 Hang Bai');
  await page.getByLabel('Also check whether service').check();
  await fill(page, { 'New password': PASSWORD, City: 'Hanoi' });
  await page.getByLabel('Country').selectOption('VN');
  outside.whmcs.fail(/AddClient/, 'error', 1);
  await button(page, 'Create account').click();
  await expect(alert(page)).toContainText('cannot be reached right now');
  await expect(alert(page)).toBeInViewport();
  await expectAccessibleOnDarkPhone(page);

  await button(page, 'Create account').click();
  const reference = await page.getByText(/^ELG-/).innerText();
  await button(page, 'Continue to the portal').click();
  await expectSignedIn(page);
  await portico.mailTo(email, new RegExp(reference));
  expect(org.all('Case')).toMatchObject([{ Description: expect.stringContaining('Hanoi') }]);
  expect(org.all('Account')).toHaveLength(1);
});

test('a guest asks about an address, and the admin answers for it', async ({ page, portico, tenant }) => {
  await page.goto(`/get-started?tenant=${tenant.slug}`);
  await page.getByRole('link', { name: 'Check your address without an account' }).click();
  await fill(page, {
    'First name': 'Mai',
    'Last name': 'Le',
    'Street address': '9 Le Loi',
    City: 'Hue',
    Email: newEmail(),
  });
  await expectAccessible(page);
  await button(page, 'Send request').click();
  const reference = await page.getByText(/^ELG-/).innerText();

  await openAsAdmin(page, portico, tenant, '/admin/eligibility');
  await expect(page.getByRole('row', { name: reference })).toContainText('9 Le Loi, Hue, VN');
  await page.getByLabel(`Status of ${reference}`).selectOption('Eligible');
  await button(page.getByRole('dialog'), 'Decide and send').click();
  await expect(page.getByLabel(`Status of ${reference}`)).toHaveValue('eligible');
  await expectAccessibleOnDarkPhone(page);
  await confirm(page, `Delete: ${reference}`, 'Delete');
  await expect(page.getByText('No requests yet')).toBeVisible();
});

test('with self sign-up off, a stranger is told to ask for an invitation', async ({ page, portico }) => {
  await getStarted(page, portico, await portico.tenant({ selfSignUp: false }), newEmail());
  await expect(mainHeading(page)).toHaveText('No account yet');
});
