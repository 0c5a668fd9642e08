import { ensureOperatorsTenant } from '@/features/tenants/operators';
import { totpCode, unique } from '@/testing/harness/fixtures';
import { runCli } from '@/testing/harness/process';
import { startWebhookReceiver, verifyWebhook } from '@/testing/stand-ins/webhook-receiver';
import {
  acceptInvitation,
  button,
  confirm,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  expectAccessibleOnDarkPhone,
  link,
  test as shared,
  signIn,
  toast,
} from './support';

// A server of its own: the console shows every tenant, and changes the default one.
const test = shared.extend({ settings: [{ OUTBOUND_ALLOWED_NETWORKS: 'loopback' }, { scope: 'worker' }] });

async function confirmAndWait(page, name) {
  await confirm(page, name);
  await expect(page.getByRole('dialog')).toBeHidden();
}

async function takeSecret(page) {
  const secret = await page.getByRole('dialog').locator('code').innerText();
  await button(page, 'Done').click();
  return secret;
}

test('an operator is invited, and sees a tenant through its whole life', async ({
  page,
  portico,
  otherBrowser,
}) => {
  test.slow();
  const [email, adminEmail, slug] = [
    `${unique('op')}@example.com`,
    `${unique('admin')}@example.com`,
    unique('initech'),
  ];
  const other = await portico.tenant();
  const receiver = await startWebhookReceiver();
  const admin = await otherBrowser();

  await test.step('the invitation leads through a second factor to the console', async () => {
    expect(await runCli(['operator', 'invite', '--email', email], portico.environment)).toMatchObject({
      status: 0,
    });
    await acceptInvitation(page, portico, email);
    await page.getByRole('button', { name: /Authenticator app/ }).click();
    await enterCode(page, totpCode(await page.locator('code').innerText()));
    await expect(page.getByRole('list', { name: 'Backup codes' })).toBeVisible();
    await button(page, 'I have saved them').click();
    await expect(page).toHaveURL('/operator');
  });

  await link(page, 'Webhooks').click();
  await page.getByRole('button', { name: /Add/ }).click();
  await page.getByRole('dialog').getByRole('textbox').fill(receiver.url);
  await button(page, 'Save').click();
  const secret = await takeSecret(page);
  await expectAccessibleOnBothScreens(page);

  async function create() {
    await button(page, 'Create a tenant').click();
    await page.getByLabel('Name', { exact: true }).fill('Initech <b>');
    await page.getByLabel('Slug', { exact: true }).fill(slug);
    await page.getByLabel('First admin’s email').fill(adminEmail);
    await button(page, 'Create').click();
  }

  await test.step('a new tenant is announced, and its admin is kept out of the console', async () => {
    await link(page, 'Tenants').click();
    await create();
    await expect(page.getByRole('heading', { name: 'Initech <b>' })).toBeVisible();
    await expect.poll(() => receiver.received.length).toBe(1);
    expect(verifyWebhook(secret, receiver.received[0])).toMatchObject({
      type: 'tenant.created',
      data: { tenant: slug },
    });

    await acceptInvitation(admin, portico, adminEmail);
    await expect(admin).toHaveURL('/admin');
    await admin.goto(`/operator/tenants/${other.slug}`);
    await expect(admin).toHaveURL(/\/auth\/login\?tenant=_operators/);
  });

  await test.step("allowances, a key and a recovery are in the tenant's log", async () => {
    await page.getByLabel('Text messages in a day').fill('12');
    await button(page, 'Save').click();
    await expect(toast(page)).toContainText('Saved');
    await button(page, 'Create a key').click();
    await page.getByLabel('Name', { exact: true }).fill('Billing');
    await button(page, 'Create').click();
    expect(await takeSecret(page)).toMatch(/^portico_key_/);
    await button(page, `Recover: ${adminEmail}`).click();
    await expectAccessibleOnDarkPhone(page);
    await button(page, 'Recover and send the link').click();
    await portico.mailTo(adminEmail, /reset-password/);
    await expectAccessibleOnBothScreens(page);

    await admin.goto('/admin/audit');
    await expect(admin.getByRole('row', { name: /allowance/i })).toContainText(`Operator: ${email}`);
  });

  await test.step('the overview charts it, and a dead job is retried', async () => {
    await portico.services.pool.query(`
      WITH task AS (INSERT INTO graphile_worker._private_tasks (identifier) VALUES ('example') RETURNING id)
      INSERT INTO graphile_worker._private_jobs (task_id, attempts, max_attempts, last_error)
      SELECT id, 1, 1, 'It broke' FROM task`);
    await link(page, 'Overview').click();
    await expect(page.getByRole('region', { name: 'Active people by tenant' })).toContainText('Initech');
    await expectAccessibleOnBothScreens(page);
    await link(page, 'Something needs your attention').click();
    await expect(page.getByRole('row', { name: /It broke/ })).toBeVisible();
    await expectAccessibleOnBothScreens(page);
    await button(page, 'Retry: example').click();
    await expect(page.getByRole('region', { name: 'Dead jobs' })).toBeHidden();
  });

  await test.step('as the default, then suspended and deleted, it leaves the bare page to nobody', async () => {
    await link(page, 'Tenants').click();
    await page.getByLabel('Search').fill(slug);
    await expect(page.getByRole('row')).toHaveCount(2);
    await expectAccessibleOnBothScreens(page);
    await link(page, 'Initech <b>').click();
    await confirmAndWait(page, 'Make default');
    const visitor = await otherBrowser();
    await visitor.goto('/');
    await expect(visitor).toHaveTitle(/Initech/);

    await confirmAndWait(page, 'Suspend');
    await expect(button(page, 'Resume')).toBeVisible();
    await button(page, 'Delete').click();
    await page.getByLabel(`Type ${slug} to confirm`).fill(slug);
    await button(page.getByRole('dialog'), 'Delete').click();
    await expect(page).toHaveURL('/operator/tenants');
    await visitor.reload();
    await expect(visitor.getByRole('heading', { name: 'Which portal is yours?' })).toBeVisible();
    await expectAccessible(visitor);

    await create();
    await page.getByLabel('Reuse this slug anyway').check();
    await expectAccessibleOnDarkPhone(page);
    await button(page, 'Create').click();
    await expect(page).toHaveURL(`/operator/tenants/${slug}`);
  });

  await test.step("the operators' own keys, people and log", async () => {
    await runCli(['operator-key', 'create', '--name', 'Backend'], portico.environment);
    await link(page, 'Operator keys').click();
    await expect(page.getByRole('row', { name: /Backend/ })).toContainText('Read and write');
    await expectAccessibleOnBothScreens(page);
    await link(page, 'Operators').click();
    await expect(page.getByRole('row', { name: email })).toBeVisible();
    await link(page, 'Audit log').click();
    await expect(page.getByRole('row', { name: /Portal deleted/ })).toContainText(email);
    await page.goto('/admin/policy');
    await expect(page).toHaveURL('/operator');
  });

  // The command, too, can name a default tenant.
  expect(await runCli(['tenant', 'set-default', '--slug', other.slug], portico.environment)).toMatchObject({
    status: 0,
  });
  await receiver.close();
});

test('the console speaks Japanese and Vietnamese', async ({ page, portico }) => {
  const home = await ensureOperatorsTenant(portico.services);
  const operator = await portico.user(home, { role: 'ADMIN', withTotp: true });
  await signIn(page, operator, '/operator/attention');
  for (const [locale, title] of [
    ['ja', '送信に失敗したメール'],
    ['vi', 'Email gửi lỗi'],
  ]) {
    await portico.services.db.user.update({ where: { id: operator.id }, data: { locale } });
    await page.reload();
    await expect(page.getByRole('heading', { name: title })).toBeVisible();
    await expectAccessibleOnDarkPhone(page);
  }
});
