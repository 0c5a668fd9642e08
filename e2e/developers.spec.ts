import { createPorticoClient } from '@/client';
import { startWebhookReceiver, verifyWebhook } from '@/testing/stand-ins/webhook-receiver';
import { button, expect, expectAccessible, expectAccessibleOnDarkPhone, openAsAdmin, test } from './support';

async function takeSecret(page, title) {
  const dialog = page.getByRole('dialog', { name: title });
  const secret = await dialog.locator('code').innerText();
  await expectAccessible(page);
  await button(dialog, 'Done').click();
  await expect(page.locator('body')).not.toContainText(secret);
  return secret;
}

test('an admin gives their password again, makes a key, sees it used and revokes it', async ({
  page,
  portico,
  tenant,
}) => {
  const admin = await openAsAdmin(page, portico, tenant, '/admin/api-keys');
  await expect(page.getByText('No API keys yet')).toBeVisible();
  await portico.ageSessions({ userId: admin.id });

  await button(page, 'Create a key').click();
  await page.getByLabel('Name', { exact: true }).fill('Billing <b>sync</b>');
  await page.getByRole('radio', { name: 'Read and write' }).check();
  await expectAccessibleOnDarkPhone(page);
  await button(page, 'Create').click();
  await page.getByLabel('Password', { exact: true }).fill(admin.password);
  await button(page, 'Continue').click();
  const { apiKeys } = createPorticoClient({
    url: portico.url,
    apiKey: await takeSecret(page, 'Your new key'),
  }).admin;

  const row = page.getByRole('row', { name: 'Billing <b>sync</b>' });
  await expect(row).toContainText('Not yet');
  expect((await apiKeys.list.query()).data).toMatchObject([{ access: 'write', expiresAt: expect.any(Date) }]);
  await page.reload();
  await expect(row).toContainText('now');
  await expectAccessibleOnDarkPhone(page);

  await row.getByRole('button', { name: 'Revoke' }).click();
  await button(page.getByRole('dialog'), 'Revoke').click();
  await expect(row).toContainText('Revoked');
  await expect(apiKeys.list.query()).rejects.toMatchObject({ appCode: 'UNAUTHORIZED' });
});

test('an admin adds an endpoint, tests it, resends, rotates its secret and deletes it', async ({
  page,
  portico,
  tenant,
}) => {
  const receiver = await startWebhookReceiver();
  receiver.answer = (response) => response.writeHead(500).end();
  await openAsAdmin(page, portico, tenant, '/admin/webhooks');
  const dialog = page.getByRole('dialog');

  await button(page, 'Add an endpoint').click();
  await page.getByLabel('Endpoint URL').fill('example');
  await page.getByLabel('Only the events I choose').check();
  await button(page, 'Save').click();
  await expect(dialog).toContainText('Choose at least one event.');
  await page.getByLabel('account.created').check();
  await button(page, 'Save').click();
  await expect(page.getByLabel('Endpoint URL')).toHaveAttribute('aria-invalid', 'true');
  await expectAccessibleOnDarkPhone(page);
  await page.getByLabel('Endpoint URL').fill(` ${receiver.url}/hooks `);
  await button(page, 'Save').click();
  const secret = await takeSecret(page, 'Signing secret');

  await button(page, 'Send a test event').click();
  const row = page.getByRole('row', { name: 'webhook.test' });
  await expect(row).toContainText('HTTP 500');
  await row.getByRole('button', { name: 'Details' }).click();
  await expect(dialog).toContainText(receiver.received[0].headers['webhook-id']);
  await expectAccessibleOnDarkPhone(page);
  const resent = new Promise((resolve) => (receiver.answer = resolve));
  await button(page, 'Send again').click();
  const reply = await resent;
  await expect(row).toContainText('Pending');
  receiver.answer = (response) => response.end();
  reply.end();
  // Shorter than the wait between the page's slow refreshes, which must not be what shows it.
  await expect(row).toContainText('Delivered', { timeout: 9000 });
  expect(verifyWebhook(secret, receiver.received[1])).toMatchObject({ type: 'webhook.test' });

  await button(page, 'Rotate the secret').click();
  await button(dialog, 'Rotate the secret').click();
  const rotated = await takeSecret(page, 'Signing secret');
  await expect(page.getByText('The previous secret also signs until')).toBeVisible();
  const user = await portico.user(tenant);
  await expect.poll(() => receiver.received.length).toBe(3);
  expect(verifyWebhook(rotated, receiver.received[2])).toMatchObject({ data: { userId: user.id } });

  await button(page, 'Turn off').click();
  await expect(button(page, 'Send a test event')).toBeDisabled();
  await expectAccessibleOnDarkPhone(page);
  await button(page, 'Delete').click();
  await button(dialog, 'Delete').click();
  await expect(page.getByText('No endpoints yet')).toBeVisible();
  await receiver.close();
});
