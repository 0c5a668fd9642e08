import { totpCode } from '@/testing/harness/fixtures';
import { HttpClient } from '@/testing/harness/http-client';
import { startSurge } from '@/testing/steps/surges';
import {
  beginSignIn,
  button,
  enterCode,
  expect,
  expectAccessible,
  expectSignedIn,
  openAsAdmin,
  openSignIn,
  PHONE,
  signOut,
  submitPassword,
  toast,
} from './support';
import { FROM_HANOI, FROM_JAPAN, test } from './support/dns-and-places';

test.use(PHONE);

test('a trusted device is asked again abroad, and a surge is met with nothing to click', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const [traveller, customer] = [await portico.user(tenant, { withTotp: true }), await portico.user(tenant)];
  const admin = await openAsAdmin(page, portico, tenant, '/admin/policy');
  const policy = page.getByRole('region', { name: 'Defences' });
  await policy.getByText('Check trusted devices in unusual places').click();
  await policy.getByText('Ask for a proof of work in a surge').click();
  await policy.getByLabel('Addresses that make a surge').fill('5');
  await button(policy, 'Save').click();
  await expect(toast(page)).toBeVisible();
  await expectAccessible(page);

  const phone = await otherBrowser({ ...PHONE, extraHTTPHeaders: FROM_HANOI });
  await beginSignIn(phone, traveller);
  await phone.getByRole('checkbox', { name: /Trust this/ }).check();
  await enterCode(phone, totpCode(traveller.totpSecret));
  await expectSignedIn(phone);
  await signOut(phone);

  const newClient = () => new HttpClient(portico.url, () => portico.services.config.port);
  await startSurge(newClient, { ...tenant, surgeThreshold: 5 });
  await portico.mailTo(admin.email, /A surge of sign-in attempts/);
  await page.goto('/admin');
  await expect(page.getByText('A surge of attempts is under way')).toBeVisible();
  await expectAccessible(page);

  const statuses: number[] = [];
  phone.on(
    'response',
    (response) => response.url().endsWith('auth.login') && statuses.push(response.status()),
  );
  await phone.context().setExtraHTTPHeaders(FROM_JAPAN);
  await beginSignIn(phone, traveller);
  await expect(phone.getByLabel('Verification code')).toBeVisible();
  await expectAccessible(phone);
  expect(statuses).toEqual([200]);
  await page.goto('/admin/audit');
  await expect(
    page.locator('table').getByText('Trusted device checked again in an unusual place'),
  ).toBeVisible();

  await openSignIn(phone, tenant.slug);
  await phone.route('**/auth.login', async (route) => {
    if (route.request().headers()['x-proof-of-work'])
      await expect(button(phone, 'Sign in')).toHaveAttribute('aria-disabled', 'true');
    await route.continue();
  });
  await submitPassword(phone, customer);
  await expect.poll(() => statuses, { timeout: 60_000 }).toEqual([200, 428, 200]);
  await expectSignedIn(phone);

  const newcomer = await otherBrowser(PHONE);
  await newcomer.goto(`/get-started?tenant=${tenant.slug}`);
  await newcomer.getByRole('textbox', { name: 'Email' }).fill('newcomer@example.com');
  const refused = newcomer.waitForResponse((response) => response.status() === 428);
  await newcomer.locator('button[type=submit]').click();
  await refused;
  await expect(newcomer.getByLabel('Verification code')).toBeVisible({ timeout: 60_000 });
  await expectAccessible(newcomer);
});
