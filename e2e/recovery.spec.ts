import { createAccount } from '@/features/accounts/accounts';
import { OPERATOR } from '@/features/audit/record';
import { sendInvitation } from '@/journeys/recovery/send-links';
import { totpCode, uniquePhone } from '@/testing/harness/fixtures';
import {
  beginSignIn,
  button,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  linkIn,
  mainHeading,
  openAsAdmin,
  openSignIn,
  signIn,
  test,
} from './support';

/** Opens a link as its owner does, after a mail scanner has. */
async function openAfterScanner(page, link) {
  for (const method of ['HEAD', 'GET']) expect((await fetch(link, { method })).status).toBe(200);
  await page.goto(link);
}

async function choosePassword(page, submit) {
  await page.getByLabel('New password', { exact: true }).fill('a brand new passphrase');
  await button(page, submit).click();
}

test('a forgotten password is reset once, and the second factor is still asked for', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant, { withTotp: true });
  await openSignIn(page, tenant.slug, '/account');
  await page.getByRole('link', { name: 'Forgot' }).click();
  await page.getByLabel('Email', { exact: true }).fill(user.email);
  await expectAccessible(page);
  await button(page, 'Email me a link').click();
  await expect(page.getByText(`If ${user.email} has an account`)).toBeVisible();

  const link = linkIn(await portico.mailTo(user.email, /Reset your/));
  await openAfterScanner(page, link);
  await expectAccessibleOnDarkPhone(page);
  await choosePassword(page, 'Save and sign in');
  await expect(page.getByLabel('Verification code')).toBeVisible();
  await page.reload();
  await enterCode(page, totpCode(user.totpSecret));
  await expect(page).toHaveURL('/account');

  await page.goto(link);
  await page.getByRole('link', { name: 'Get a new link' }).click();
  await expect(page).toHaveURL(`/auth/forgot-password?tenant=${tenant.slug}&redirect=%2Faccount`);
});

test('an admin gives someone a new phone, and they choose a password by SMS', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const { id } = await createAccount(portico.services, tenant, { phone: uniquePhone() }, OPERATOR);
  const [admin, phone] = [await otherBrowser(), uniquePhone()];
  await openAsAdmin(admin, portico, tenant, `/admin/people/${id}`);
  await button(admin, 'Set phone').click();
  await admin.getByRole('dialog').getByRole('textbox').fill(phone);
  await expectAccessible(admin);
  await button(admin, 'Save').click();
  await expect(admin.getByText(phone).first()).toBeVisible();

  await page.goto(`/auth/forgot-password?tenant=${tenant.slug}`);
  await button(page, 'Use my phone instead').click();
  await page.getByLabel('Phone number').fill(phone.replace('+84', '0'));
  await expectAccessibleOnDarkPhone(page);
  await button(page, 'Text me a link').click();
  await expect(mainHeading(page)).toHaveText('Check your phone');
  await page.goto(linkIn({ text: await portico.smsTo(phone, /reset-password/) }));
  await choosePassword(page, 'Save and sign in');
  await expectSignedIn(page);
});

test('an invitation ends on the vanity domain', async ({ page, portico }) => {
  const tenant = await portico.tenant({ withDomain: true });
  const { account, email } = await portico.user(tenant, { passwordHash: undefined, name: undefined });
  await sendInvitation(portico.services, OPERATOR, account);
  await openAfterScanner(page, linkIn(await portico.mailTo(email, /invited/)));
  await page.getByLabel('Your name').fill('Mai Le');
  await expectAccessible(page);
  await choosePassword(page, 'Accept and sign in');
  await expect(page).toHaveURL(portico.vanityUrl(tenant, '/client-portal/dashboard'));
  await expect(mainHeading(page)).toHaveText('Welcome, Mai Le');
});

test('"this wasn’t me" signs the other browser out and leads to a new password', async ({
  page,
  portico,
  tenant,
  otherBrowser,
}) => {
  const user = await portico.user(tenant);
  await portico.services.db.user.update({ where: { id: user.id }, data: { lastSignInAt: new Date() } });
  const stranger = await otherBrowser();
  await signIn(stranger, user);
  await openAfterScanner(page, linkIn(await portico.mailTo(user.email, /New sign-in/)));
  await expectAccessible(page);
  await stranger.reload();
  await expectSignedIn(stranger);

  await button(page, 'Secure my account').click();
  await expect(mainHeading(page)).toHaveText('Everyone is signed out');
  await stranger.reload();
  await expect(stranger).toHaveURL(/\/auth\/login/);
  await page.goto(linkIn(await portico.mailTo(user.email, /Reset your/)));
  await choosePassword(page, 'Save and sign in');
  await expectSignedIn(page);
});

test('someone with a wrong link finds their portal by mail', async ({ page, portico, tenant }) => {
  const { email } = await portico.user(tenant);
  await openSignIn(page, 'no-such-portal');
  await page.getByRole('link', { name: /Find/ }).click();
  await page.getByLabel('Email', { exact: true }).fill(email);
  await button(page, 'Email me my portals').click();
  await expect(mainHeading(page)).toHaveText('Check your email');
  await expectAccessible(page);
  await page.goto(linkIn(await portico.mailTo(email, /Your portals/)));
  await expect(page).toHaveTitle('Sign in · Acme');
});

test('a temporary password leads to a new one, and on to where its owner was going', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  await portico.services.db.user.updateMany({
    where: { tenantId: tenant.id },
    data: { passwordTemporary: true },
  });
  await beginSignIn(page, user, '/account');
  await expect(page.getByText(`We will send a link to ${user.email}`)).toBeVisible();
  await expectAccessibleOnDarkPhone(page);
  await button(page, 'Send me the link').click();
  await expect(page.getByText(`Look for the link at ${user.email}`)).toBeVisible();
  await page.goto(linkIn(await portico.mailTo(user.email, /Reset your/)));
  await choosePassword(page, 'Save and sign in');
  await expect(page).toHaveURL('/account');
});
