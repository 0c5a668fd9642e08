import { readFile } from 'node:fs/promises';
import { expect, type Locator, type Page } from '@playwright/test';
import type { Tenant } from '@/platform/db/models';
import { PASSWORD, type TestUser, totpCode } from '@/testing/harness/fixtures';
import type { Portico } from './portico';

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole('button', { name, exact: true });
}

export function link(page: Page, name: string): Locator {
  return page.getByRole('link', { name, exact: true });
}

export function mainHeading(page: Page): Locator {
  return page.getByRole('heading', { level: 1 });
}

export function toast(page: Page): Locator {
  return page.getByRole('log');
}

/** Leaves out the one in which Next announces a navigation. */
export function alert(page: Page): Locator {
  return page.locator('main').getByRole('alert');
}

/** Presses a button, and then the one in the dialog that asks whether to go ahead. */
export async function confirm(page: Page, name: string, answer: string = name): Promise<void> {
  await button(page, name).click();
  await button(page.getByRole('dialog'), answer).click();
}

/** Saves the form that holds this field, on a page that has several. */
export async function saveFormOf(page: Page, label: string, procedure: RegExp): Promise<void> {
  const saved = page.waitForResponse(procedure);
  await button(page.locator('form').filter({ has: page.getByLabel(label) }), 'Save').click();
  expect((await saved).ok()).toBe(true);
}

/** Clicks, and returns the text of the file that the browser saves. */
export async function downloadFrom(control: Locator): Promise<string> {
  const [download] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return readFile(await download.path(), 'utf8');
}

export async function openSignIn(page: Page, tenant: string, redirect?: string): Promise<void> {
  await page.goto(`/auth/login?${new URLSearchParams({ tenant, ...(redirect && { redirect }) })}`);
}

export async function submitPassword(
  page: Page,
  { email, password }: { email: string; password: string },
): Promise<void> {
  await page.getByLabel('Email or phone').fill(email);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await button(page, 'Sign in').click();
}

/** The form submits itself at the sixth digit. */
export async function enterCode(page: Page, code: string): Promise<void> {
  await page.getByLabel('Verification code').fill(code);
}

export async function expectSignedIn(page: Page): Promise<void> {
  await expect(button(page, 'Sign out')).toBeEnabled();
}

/** Through the sign-in page, as far as the password. */
export async function beginSignIn(page: Page, user: TestUser, redirect?: string): Promise<void> {
  await openSignIn(page, user.login.tenant, redirect);
  await submitPassword(page, user);
}

/** Through the sign-in page, with TOTP if the user has it, to `redirect` or the user's usual first page. */
export async function signIn(page: Page, user: TestUser, redirect?: string): Promise<void> {
  await beginSignIn(page, user, redirect);
  if (user.backupCodes.length > 0) await enterCode(page, totpCode(user.totpSecret));
  await expectSignedIn(page);
}

/** Opens a page as a new admin of the tenant. It skips the sign-in page, which `signIn` goes through. */
export async function openAsAdmin(
  page: Page,
  portico: Portico,
  tenant: Tenant,
  path: string,
): Promise<TestUser> {
  const admin = await portico.user(tenant, { role: 'ADMIN' });
  await expect(await page.request.post('/api/trpc/auth.login', { data: { json: admin.login } })).toBeOK();
  await page.goto(path);
  await expectSignedIn(page);
  return admin;
}

export async function signOut(page: Page): Promise<void> {
  await button(page, 'Sign out').click();
  await expect(page).toHaveURL(/\/auth\/login/);
}

/** From the first step of get-started. */
export async function proveEmail(page: Page, portico: Portico, email: string): Promise<void> {
  await page.getByLabel('Email').fill(email);
  await button(page, 'Email me a code').click();
  await enterCode(page, await portico.codeSentTo(email));
}

/** Follows the link in the next mail to this address, and chooses `PASSWORD`. */
export async function acceptInvitation(page: Page, portico: Portico, email: string): Promise<void> {
  await page.goto(linkIn(await portico.mailTo(email)));
  await page.locator('input[autocomplete=new-password]').fill(PASSWORD);
  await button(page, 'Accept and sign in').click();
}

/** The first link in a mail's text. */
export function linkIn({ text }: { text: string }): string {
  const [url] = /https?:\/\/\S+/.exec(text) ?? [];
  if (!url) throw new Error(`No link in: ${text}`);
  return url;
}
