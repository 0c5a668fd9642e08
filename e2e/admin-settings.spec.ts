import { runCli } from '@/testing/harness/process';
import {
  acceptInvitation,
  alert,
  button,
  confirm,
  downloadFrom,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  openAsAdmin,
  openSignIn,
  signIn,
  submitPassword,
  test,
  toast,
} from './support';

const SVG_WITH_SCRIPT = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10" onload="throw new Error('ran')">
  <script>throw new Error('ran')</script><rect width="20" height="10" fill="teal"/></svg>`;

test('the overview shows activity, adoption, the domain and what is left to set up', async ({
  page,
  portico,
}) => {
  const tenant = await portico.tenant({ withDomain: true });
  await signIn(page, await portico.user(tenant, { role: 'ADMIN', withTotp: true }));
  await expect(page.getByText('2 of 6 done')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Your portal' })).toContainText(`${tenant.hostname}Active`);
  await expect(page.getByRole('region', { name: 'Two-step adoption' })).toContainText('1 · 100%');
  const signIns = page.getByRole('region', { name: 'Sign-ins' });
  await page.getByLabel('Period').selectOption('Last 7 days');
  await signIns.getByText('Show as a table').click();
  await expect(signIns.locator('tbody tr')).toHaveCount(7);
  await expect(signIns.getByRole('cell', { name: '1', exact: true })).toHaveCount(1);
  await expectAccessibleOnBothScreens(page);
  await page.getByRole('link', { name: 'Add your logo or colour' }).click();
  await expect(page).toHaveURL('/admin/branding');
});

test('policy is saved, refused with its cause, and felt at sign-in', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const user = await portico.user(tenant);
  const section = (name: string) => page.getByRole('region', { name });
  const stored = () => portico.services.db.tenant.findUniqueOrThrow({ where: { id: tenant.id } });
  await openAsAdmin(page, portico, tenant, '/admin/policy');
  await page.getByLabel('Everyone, by email if need be').check();
  await button(section('Two-step verification'), 'Save').click();
  await page.getByLabel('With “Keep me signed in”').selectOption('Not offered');
  await page.getByLabel('Longest session').selectOption('8 hours');
  await button(section('Sessions'), 'Save').click();

  await page.getByLabel('Roles').fill('seller, partner');
  await page.getByLabel('Default role').selectOption('PARTNER');
  await page.getByLabel('Self sign-up').uncheck();
  await button(section('Accounts'), 'Save').click();
  await expect(alert(page)).toContainText('BUYER is still held by one person');
  await expectAccessibleOnBothScreens(page);
  await page.getByLabel('Roles').fill('seller, partner, buyer');
  await button(section('Accounts'), 'Save').click();

  await page.getByLabel('Keep events').selectOption('1 year');
  await button(section('Audit log retention'), 'Save').click();
  await expect(page.getByRole('dialog')).toContainText('older than 365 days');
  expect((await stored()).auditRetentionDays).toBeNull();
  await button(page, 'Delete older events').click();
  await expect.poll(stored).toMatchObject({
    secondFactor: 'email',
    sessionMinutes: 480,
    rememberMeDays: 0,
    selfSignUp: false,
    defaultRole: 'PARTNER',
    auditRetentionDays: 365,
  });

  const theirs = await otherBrowser();
  await openSignIn(theirs, tenant.slug);
  await expect(theirs.getByRole('checkbox')).toHaveCount(0);
  await submitPassword(theirs, user);
  await expect(theirs.getByLabel('Verification code')).toBeVisible();
});

test('branding is previewed, and reaches the sign-in page and mail', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const choose = (name: string, mimeType: string, content: string) =>
    page.locator('input[type=file]').setInputFiles({ name, mimeType, buffer: Buffer.from(content) });
  const admin = await openAsAdmin(page, portico, tenant, '/admin/branding');
  await page.getByLabel('Name', { exact: true }).fill('Sông Xanh');
  await page.getByLabel('Colour', { exact: true }).fill('ff0');
  await page.getByLabel('Support link').fill('javascript:alert(1)');
  await expect(page.getByRole('img', { name: 'Preview of the sign-in page' })).toContainText('Sông Xanh');
  await button(page, 'Save').click();
  await expect(alert(page)).toContainText('web address or an email');
  await page.getByLabel('Support link').fill('help@example.com');
  await button(page, 'Save').click();
  await expect(page.getByRole('banner')).toContainText('Sông Xanh');
  await choose('logo.png', 'image/png', 'not a picture');
  await expect(page.getByText('could not be read as an image')).toBeVisible();
  await choose('logo.svg', 'image/svg+xml', SVG_WITH_SCRIPT);
  await expect(page.getByRole('banner').locator('img')).toHaveJSProperty('naturalWidth', 240);

  const preview = page.frameLocator('iframe');
  await page.getByRole('combobox', { name: 'Mail' }).selectOption('Password reset');
  await expect(page.getByLabel('Subject')).toHaveValue(/Reset your/);
  await page.getByLabel('Message').fill('No link here');
  await expect(page.getByText('The message must contain {link}')).toBeVisible();
  await page.getByLabel('Message').fill('Xin chào from {tenant}\n\n{link}');
  await expect(preview.getByText('Xin chào from Sông Xanh')).toBeVisible();
  await expect(preview.getByRole('img')).toHaveJSProperty('naturalWidth', 240);
  await button(page, 'Save template').click();
  await expect(toast(page)).toContainText('The template was saved');
  await expectAccessibleOnBothScreens(page);
  await page.request.post('/api/trpc/admin.people.sendPasswordReset', {
    data: { json: { userId: admin.id } },
  });
  await portico.mailTo(admin.email, /Xin chào from Sông Xanh/);
  await confirm(page, 'Use the built-in text');
  await expect(page.getByLabel('Message')).toHaveValue(/choose a new password/);

  const visitor = await otherBrowser();
  await openSignIn(visitor, tenant.slug);
  await expect(visitor.getByRole('banner').locator('img')).toHaveJSProperty('naturalWidth', 240);
  await expect(visitor.getByRole('link', { name: 'Contact support' })).toHaveAttribute(
    'href',
    'mailto:help@example.com',
  );
  await expectAccessible(visitor);
});

test('the audit log is filtered, inspected, exported and verified', async ({ page, portico, tenant }) => {
  const [admin, user] = [await portico.user(tenant, { role: 'ADMIN' }), await portico.user(tenant)];
  const events = page.getByRole('table').getByRole('button');
  const dialog = page.getByRole('dialog');
  await signIn(page, admin, '/admin/audit');
  await expect(events).toHaveText(['Signed in', 'Account created', 'Account created']);
  await page.getByLabel('Person').fill('Mai');
  await button(page, 'Filter').click();
  await expect(alert(page)).toContainText('whole email address');
  await page.getByLabel('Person').fill(user.email);
  await page.getByLabel('From').fill('2020-01-01');
  await button(page, 'Filter').click();
  await expect(events).toHaveText(['Account created']);
  await expectAccessibleOnBothScreens(page);

  const lines = (await downloadFrom(page.getByRole('link', { name: 'Export CSV' }))).trim().split('\n');
  expect(lines).toEqual([
    expect.stringContaining('id,timestamp,action'),
    expect.stringContaining(user.email),
  ]);

  await button(page, 'Verify').click();
  await expect(dialog).toContainText('All 4 events were checked');
  const checkpoint = await dialog.locator('code').innerText();
  await button(page, 'Close').click();
  await events.click();
  await expect(dialog).toContainText('Position 2 in the chain');
  await expectAccessible(page);
  await button(page, 'Close').click();

  const verify = () =>
    runCli(['audit', 'verify', '--tenant', tenant.slug, '--checkpoint', checkpoint], portico.environment);
  expect(await verify()).toMatchObject({ status: 0, stdout: expect.stringContaining('intact') });
  const { db } = portico.services;
  const { id } = await db.auditEvent.findFirstOrThrow({ where: { userId: user.id } });
  await db.auditEvent.update({ where: { id }, data: { details: { role: 'ADMIN' } } });
  await button(page, 'Verify').click();
  await expect(dialog).toContainText(`Event ${id} was changed`);
  expect(await verify()).toMatchObject({ status: 1, stdout: `Event ${id} was changed.\n` });
});

test("the operator invites a tenant's first admin, and suspends and deletes the tenant", async ({
  page,
  portico,
  tenant,
}) => {
  const cli = (...args: string[]) => runCli(['tenant', ...args], portico.environment);
  const named = ['--slug', tenant.slug];
  const email = `first@${tenant.slug}.example.com`;
  await cli('invite-admin', ...named, '--email', email);
  await acceptInvitation(page, portico, email);
  await expect(page.getByText('0 of 6 done')).toBeVisible();

  await cli('suspend', ...named);
  await page.reload();
  await expect(page).toHaveURL(/\/auth\/login/);
  expect((await cli('list')).stdout).toMatch(new RegExp(`${tenant.slug}: Acme, 1 account.*suspended`));
  expect(await cli('delete', ...named)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--yes'),
  });
  expect(await cli('delete', ...named, '--yes')).toMatchObject({ status: 0 });
  expect(await portico.services.db.tenant.count({ where: { id: tenant.id } })).toBe(0);
});
