import type { Browser, Locator, Page } from '@playwright/test';
import { CHROME } from '@/testing/harness/http-client';
import { photograph } from './camera';
import { lendFont } from './font';
import { ADMIN, type Demo, type Furnished, loginOf, NEW_DOMAIN, OWNER, STAFF_AT_PROVIDER } from './furnish';

export interface Studio {
  browser: Browser;
  demo: Demo;
  /** The path of a font file. */
  font?: string;
}

/** Tall enough that no page scrolls. */
const WINDOW = { width: 1120, height: 3000 };

const IMPORTED_FILE = `Email,Full name,Mobile,Newsletter
ana@example.com,Ana Costa,0900000011,yes
duc@example.com,Duc Le,0900000012,no
mai@example.com,Mai Tran,,yes
yuki.example.com,Yuki Abe,,no
`;

const section = (page: Page, name: string): Locator => page.getByRole('region', { name }).first();
const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true });
const title = (page: Page): Locator => page.getByRole('heading', { level: 1 });

async function fillSignIn(
  { browser, demo, font }: Studio,
  email: string,
  deviceScaleFactor = 1,
): Promise<Page> {
  const { tenant, password } = loginOf(demo, email);
  const page = await browser.newPage({
    baseURL: demo.url,
    viewport: WINDOW,
    deviceScaleFactor,
    userAgent: CHROME,
    locale: 'en-US',
    timezoneId: 'UTC',
    reducedMotion: 'reduce',
  });
  if (font) await lendFont(page, font);
  await page.goto(`/auth/login?tenant=${tenant}`, { waitUntil: 'networkidle' });
  await page.getByLabel('Email or phone').fill(email);
  await page.getByLabel('Password', { exact: true }).fill(password);
  return page;
}

async function signIn(studio: Studio, email: string): Promise<Page> {
  const page = await fillSignIn(studio, email);
  await button(page, 'Sign in').click();
  await button(page, 'Sign out').waitFor();
  return page;
}

export async function photographSignIn(studio: Studio): Promise<void> {
  const page = await fillSignIn(studio, OWNER, 1.5);
  await page.setViewportSize({ width: 960, height: 700 });
  await photograph(page, 'sign-in', page.locator('body'));
}

export async function photographOrganization(
  studio: Studio,
  { organizationId, connectionId }: Furnished,
): Promise<void> {
  const page = await signIn(studio, OWNER);
  const organization = `/account/organizations/${organizationId}`;

  await page.goto(organization);
  await photograph(page, 'members', title(page), section(page, 'Members'), section(page, 'Invitations'));
  await photograph(page, 'email-domains', section(page, 'Email domains'));

  await page.goto(`${organization}/connections/${connectionId}`);
  await photograph(page, 'sso-register', section(page, '1. Register'));
  await page.getByRole('link', { name: 'Test sign-in' }).click();
  await page.getByLabel('Username').fill(STAFF_AT_PROVIDER);
  await page.keyboard.press('Enter');
  await page.getByText('The test passed').waitFor();
  await photograph(page, 'sso-test', section(page, '3. Test it'), section(page, '4. Turn it on'));

  await page.goto(`${organization}/directory`);
  await photograph(page, 'directory', section(page, 'Connect your directory'), section(page, 'Groups'));
}

export async function photographConsole(studio: Studio, { customerId }: Furnished): Promise<void> {
  const page = await signIn(studio, ADMIN);
  const lastOfMenu = page.getByRole('link', { name: 'Your account' });
  await photograph(page, 'console', page.getByRole('banner'), lastOfMenu);

  await page.goto('/admin/people');
  await photograph(page, 'people', title(page), button(page, 'Invite'), page.getByRole('table'));

  await page.goto(`/admin/people/${customerId}`);
  await photograph(page, 'person', section(page, 'Signing in'), section(page, 'Sessions'));
  await button(page, 'Impersonate').click();
  await page.getByRole('textbox', { name: 'Reason' }).fill('Ticket 4182');
  await photograph(page, 'impersonation', page.getByRole('dialog'));

  await page.goto('/admin/organizations');
  await photograph(
    page,
    'organizations',
    title(page),
    button(page, 'New organization'),
    page.getByRole('main').getByRole('list').first(),
  );

  await page.goto('/admin/import', { waitUntil: 'networkidle' });
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name: 'customers.csv', mimeType: 'text/csv', buffer: Buffer.from(IMPORTED_FILE) });
  await button(page, 'Upload and preview').click();
  await page.getByText('Nothing has changed yet.').waitFor();
  await photograph(page, 'import', section(page, 'customers.csv'));

  await page.goto('/admin/apps');
  await photograph(page, 'apps', section(page, 'On the dashboard'));

  await page.goto('/admin/domain');
  await button(page, `Manage ${NEW_DOMAIN}`).click();
  await photograph(page, 'domain', section(page, 'DNS records'));

  await page.goto('/admin/branding');
  await photograph(page, 'branding', section(page, 'Name and look'));

  await page.goto('/admin/pages');
  await photograph(page, 'sign-up-form', section(page, 'Sign-up form'));

  await page.goto('/admin/policy');
  await photograph(page, 'policy', section(page, 'Two-step verification'));
  await photograph(page, 'defences', section(page, 'Defences'));

  await page.goto('/admin/integrations');
  await section(page, 'WHMCS').getByRole('button', { name: 'Set up' }).click();
  await photograph(page, 'integrations', section(page, 'WHMCS'));

  await page.goto(`/admin/audit?person=${OWNER}`);
  await photograph(
    page,
    'audit-log',
    title(page),
    page.getByRole('link', { name: 'Export CSV' }),
    page.getByRole('row').nth(3),
  );
}
