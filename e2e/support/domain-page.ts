import { expect, type Locator, type Page } from '@playwright/test';
import type { DnsRecord } from '@/features/domains/records';
import { button } from './steps';

export async function addDomain(page: Page, typed: string): Promise<void> {
  await page.getByRole('textbox', { name: 'Domain' }).fill(typed);
  await button(page, 'Add domain').click();
}

export function recordCard(page: Page, type: DnsRecord['type']): Locator {
  return page.getByRole('listitem').filter({ has: page.getByRole('heading', { name: `${type} record` }) });
}

/** Takes the records from the page by its copy buttons, as an admin does. */
export async function copyRecords(page: Page): Promise<DnsRecord[]> {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  async function copy(label: string) {
    const shown = await button(page, label).locator('..').getByRole('code').innerText();
    await button(page, label).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(shown);
    return shown;
  }
  const records: DnsRecord[] = [];
  for (const type of ['CNAME', 'TXT'] as const)
    records.push({
      type,
      name: await copy(`Copy the ${type} name`),
      value: await copy(`Copy the ${type} value`),
    });
  return records;
}
