import type { Page } from '@playwright/test';
import iconv from 'iconv-lite';
import { FROM_CSV, writeWorkbook } from '@/testing/counterparts/openpyxl';
import { totpCode } from '@/testing/harness/fixtures';
import {
  numberedPeople,
  SAMPLE_PASSWORD,
  SAMPLE_TOTP_SECRET,
  sample,
  samplePath,
} from '@/testing/steps/imports';
import {
  button,
  confirm,
  downloadFrom,
  enterCode,
  expect,
  expectAccessible,
  expectAccessibleOnBothScreens,
  expectAccessibleOnDarkPhone,
  expectSignedIn,
  openAsAdmin,
  openSignIn,
  submitPassword,
  test,
} from './support';

test.beforeEach(async ({ page, portico, tenant }) => {
  await openAsAdmin(page, portico, tenant, '/admin/import');
});

async function upload(page: Page, name: string, content: string | Buffer) {
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });
  await button(page, 'Upload and preview').click();
}

const total = (page: Page, label: string) =>
  page.locator('dl', { hasText: label }).getByRole('definition').first();

test('a file is previewed and imported, and its people sign in as before', async ({
  page,
  tenant,
  otherBrowser,
}) => {
  await expectAccessible(page);
  await upload(page, 'customers.csv', `${sample('portico.csv')}oops\nboss@example.com,,=Boss,admin\n`);
  await expect(page.getByText('Nothing has changed yet.')).toBeVisible();
  await expect(page.getByText('1 person in this file becomes an admin.')).toBeVisible();
  await expect(page.getByRole('row', { name: /^6 Failed The email is not an address/ })).toBeVisible();
  await expectAccessibleOnBothScreens(page);

  await page.reload();
  await button(page, 'Import 5 people').click();
  await expect(button(page, 'Import another file')).toBeVisible();
  await expect(total(page, 'Created')).toHaveText('5');
  expect(await downloadFrom(page.getByRole('link', { name: 'Download all as CSV' }))).toContain(
    '6,5,Failed,The email is not',
  );
  expect(await downloadFrom(page.getByRole('link', { name: 'Download CSV' }))).toContain(
    "boss@example.com,,'=Boss,ADMIN",
  );

  await button(page, 'Import another file').click();
  await expect(page.getByRole('row', { name: /customers.csv .* Imported 5 1/ })).toBeVisible();
  await expectAccessibleOnDarkPhone(page);

  const person = await otherBrowser();
  await openSignIn(person, tenant.slug);
  await submitPassword(person, { email: 'lan@example.com', password: SAMPLE_PASSWORD });
  await enterCode(person, totpCode(SAMPLE_TOTP_SECRET));
  await expectSignedIn(person);
});

test('the preview asks for what a file does not say', async ({ page }) => {
  await upload(page, 'empty.csv', '');
  await expect(page.getByText('There is nobody in this file.')).toBeVisible();

  await upload(page, 'czech.csv', iconv.encode('Email;Name\r\nr@example.com;Sřren', 'windows-1250'));
  await expect(page.getByText(/is a guess/)).toBeVisible();
  await expect(page.getByRole('cell', { name: 'Søren' })).toBeVisible();
  await page.getByLabel('Encoding').selectOption('windows-1250');
  await button(page, 'Preview again').click();
  await expect(page.getByRole('cell', { name: 'Sřren' })).toBeVisible();
  await button(page, 'Discard').click();

  await page.getByLabel('File', { exact: true }).setInputFiles(samplePath('firebase.json'));
  await button(page, 'Upload and preview').click();
  const parameters = page.getByLabel('Firebase password hash parameters');
  await parameters.fill('rounds: 8');
  await button(page, 'Preview again').click();
  await expect(page.getByText('have no base64_signer_key')).toBeVisible();
  await expectAccessible(page);
  await parameters.fill(sample('firebase-config.txt'));
  await button(page, 'Preview again').click();
  await expect(button(page, 'Import 2 people')).toBeVisible();
});

test('a large upload outlives a lost request, shows progress and can be stopped', async ({
  page,
  portico,
  tenant,
}) => {
  await page.route('**/upload?*part=1', (route) => route.abort(), { times: 1 });
  await upload(page, 'many.csv', numberedPeople(8000));
  await expect(button(page, 'Import 8,000 people')).toBeVisible();

  // A sign-up that has not committed holds the import at its first batch.
  const signUp = await portico.services.pool.connect();
  await signUp.query('SELECT pg_advisory_lock_shared(hashtextextended($1, 0))', [`contacts:${tenant.id}`]);
  try {
    await button(page, 'Import 8,000 people').click();
    await expect(page.getByRole('progressbar', { name: 'Importing' })).toBeVisible();
    await confirm(page, 'Stop importing');
    await expect(page.getByText('Stopped', { exact: true })).toBeVisible();
  } finally {
    signUp.release(true);
  }
  await expect(total(page, 'Created')).toHaveText('0');
});

test('a workbook in unknown words is mapped with a live preview, and updates who is there', async ({
  page,
  portico,
  tenant,
}) => {
  await portico.user(tenant, { email: 'odd@example.com' });
  const rows =
    'Kunde,Kontakt,Status,Stadt\nMira Holt,mira@example.com,active,Oslo\nOdd Berg,odd@example.com,blocked,';
  await upload(page, 'kunden.xlsx', await writeWorkbook(FROM_CSV, rows));
  await expect(page.getByText(/No column is known to hold the email or phone/)).toBeVisible();
  await expect(button(page, 'Preview the whole file')).toBeDisabled();
  await page.getByLabel('Kontakt').selectOption('Email');
  await page.getByLabel('Kunde', { exact: true }).selectOption('Full name');
  await expect(page.getByRole('row', { name: /Odd Berg odd@example.com .* Active/ })).toBeVisible();
  await expect(page.getByText(/may say who can sign in or how: Status/)).toBeVisible();
  await expectAccessibleOnBothScreens(page);
  await page.getByLabel('Status', { exact: true }).selectOption('Active, or a status');
  await expect(page.getByRole('row', { name: /Odd Berg odd@example.com .* Disabled/ })).toBeVisible();

  await button(page, 'Preview the whole file').click();
  await expect(page.getByText('These columns are not used: Stadt.')).toBeVisible();
  await button(page, 'Change the columns').click();
  await expect(page.getByLabel('Kontakt')).toHaveValue('email');
  await button(page, 'Cancel').click();
  await page.getByRole('switch', { name: /Also update/ }).click();
  await expect(page.getByRole('row', { name: /To update Taken from the file: active/ })).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Create 1 and update 1').click();
  await expect(button(page, 'Import another file')).toBeVisible();
  await expect(total(page, 'Updated')).toHaveText('1');
});
