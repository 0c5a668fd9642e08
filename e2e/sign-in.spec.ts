import {
  alert,
  button,
  expect,
  expectAccessible,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  openSignIn,
  submitPassword,
  test,
} from './support';

test('a wrong password is explained, and the right one leads to the dashboard', async ({
  page,
  portico,
  tenant,
}) => {
  const user = await portico.user(tenant);
  await openSignIn(page, tenant.slug);
  await expect(page).toHaveTitle('Sign in · Acme');
  await expect(page.getByLabel('Email or phone')).toBeFocused();

  await submitPassword(page, { ...user, password: 'not the password' });
  await expect(alert(page)).toContainText('Those sign-in details are not right');
  await expectAccessible(page);
  await button(page, 'Show password').click();
  await expect(page.getByLabel('Password', { exact: true })).toHaveAttribute('type', 'text');

  await submitPassword(page, { ...user, email: ` ${user.email.toUpperCase()} ` });
  await expectSignedIn(page);
  await expect(page).toHaveURL('/client-portal/dashboard');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Welcome, Test User');
  await expectAccessible(page);
  await expectAccessibleOnDarkPhone(page);
});
