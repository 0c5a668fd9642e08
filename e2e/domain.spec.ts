import { recordEvent } from '@/features/audit/record';
import { registerDomain } from '@/features/domains/register';
import { startNginx } from '@/testing/counterparts/nginx';
import { publishRecords } from '@/testing/steps/domain';
import {
  button,
  confirm,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  openAsAdmin,
  signOut,
  submitPassword,
  toast,
} from './support';
import { test } from './support/dns-and-places';
import { addDomain, copyRecords, recordCard } from './support/domain-page';

test('an admin adds a domain, is told what to fix, sees it go live and removes it', async ({
  page,
  portico,
  tenant,
  dns,
}) => {
  const host = 'portal.xn--bcher-kva.test';
  const status = page.getByRole('heading', { name: 'portal.bücher.test' });
  await page.clock.install();
  await openAsAdmin(page, portico, tenant, '/admin/domain');
  await addDomain(page, 'co.uk');
  await expect(page.getByRole('textbox', { name: 'Domain' })).toHaveAccessibleDescription(/public ending/);
  await expectAccessible(page);

  dns.set(host, { CNAME: 'old-site.test' });
  dns.set('xn--bcher-kva.test', { CAA: ['0 issue "other-ca.test"'] });
  await addDomain(page, ' https://Portal.BÜCHER.test./login ');
  await expect(status).toContainText('Waiting for DNS');
  await expect(recordCard(page, 'CNAME')).toContainText(`${host} points to old-site.test`);
  await expect(recordCard(page, 'TXT')).toContainText('Not found');
  await expect(recordCard(page, 'CAA')).toContainText(
    'blocks the HTTPS certificate: 0 issue "other-ca.test"',
  );
  await button(page, 'Check now').click();
  await expect(toast(page)).toContainText('DNS does not confirm portal.bücher.test yet.');
  await expectAccessibleOnBothScreens(page);

  publishRecords(dns, await copyRecords(page));
  dns.set('xn--bcher-kva.test');
  await page.clock.fastForward(15_000);
  await expect(status).toContainText('Active');
  await expect(recordCard(page, 'CAA')).toBeHidden();
  await expect(page.getByText('No handoffs in this period')).toBeVisible();

  await confirm(page, 'Remove domain');
  await expect(toast(page)).toContainText('portal.bücher.test was removed.');
  await expect(button(page, 'Add domain')).toBeVisible();
});

test('an admin adds a second domain and makes it primary, and a link to the first still leads there', async ({
  page,
  portico,
}) => {
  const tenant = await portico.tenant({ withDomain: true });
  const second = `shop.${tenant.slug}.localhost`;
  await openAsAdmin(page, portico, tenant, '/admin/domain');
  await addDomain(page, second);
  await button(page, 'Make primary').click();
  await expect(toast(page)).toContainText(`${second} is now the primary domain.`);
  const rows = page.getByRole('region', { name: 'Your domains' }).getByRole('listitem');
  await expect(rows.filter({ hasText: 'Primary' })).toContainText(second);
  await button(page, `Manage ${tenant.hostname}`).click();
  await expect(page.getByRole('heading', { name: tenant.hostname })).toBeVisible();
  await expectAccessibleOnBothScreens(page);

  await page.context().clearCookies();
  const link = portico.vanityUrl(tenant, '/client-portal/dashboard?tab=1');
  await page.goto(link);
  await submitPassword(page, await portico.user(tenant));
  await expect(page).toHaveURL(link);
});

test('the page charts handoffs by outcome and raises a toast for recent failures', async ({
  page,
  portico,
}) => {
  const tenant = await portico.tenant({ withDomain: true });
  const record = (outcome: 'issued' | 'consumed' | 'failed', reason?: string) =>
    recordEvent(portico.services, {}, `portal_domain.ott_${outcome}`, { tenantId: tenant.id }, { reason });
  for (const outcome of ['issued', 'issued', 'issued', 'consumed'] as const) await record(outcome);
  for (const reason of ['host_mismatch', 'already_used', 'nonce_missing', 'expired', 'expired'])
    await record('failed', reason);

  await openAsAdmin(page, portico, tenant, '/admin/domain');
  await expect(toast(page)).toContainText(
    '5 handoffs failed in the last 15 minutes. Latest reason: Expired.',
  );
  const handoffs = page.getByRole('region', { name: 'Handoffs' });
  await expect(handoffs.getByRole('definition')).toHaveText(['3', '1', '5']);
  await expect(handoffs.getByRole('row', { name: /^Expired .* 2$/ })).toBeVisible();
  await expectAccessibleOnBothScreens(page);

  await page.getByLabel('Period').selectOption('Last 7 days');
  const outcomes = handoffs.getByRole('figure').last();
  await expect(outcomes.getByRole('listitem')).toHaveText([
    'Completed',
    'Expired',
    'Wrong domain',
    'Already used',
    'Other reasons',
  ]);
  await outcomes.locator('summary').click();
  await expect(outcomes.getByRole('row')).toHaveCount(8);
});

test('behind nginx, a link into the app leads through sign-in, and signing out shuts it', async ({
  page,
  portico,
  tenant,
  guardExampleApp,
}) => {
  const { hostname } = tenant;
  const [port, user] = [await guardExampleApp(startNginx, hostname), await portico.user(tenant)];
  const origin = `http://${hostname}:${port}`;
  await registerDomain(portico.services, {}, tenant.id, origin);
  await page.goto(`${origin}/orders/42?tab=items`);
  await submitPassword(page, user);
  await expect(page).toHaveURL(`${origin}/orders/42?tab=items`);
  await expect(page.locator('pre')).toContainText(`"email": "${user.email}"`);

  await page.goto(`${origin}/client-portal/dashboard`);
  await signOut(page);
  await page.goto(`${origin}/orders/42`);
  await expect(page).toHaveURL(new RegExp(`^${portico.url}/auth/login`));
});
