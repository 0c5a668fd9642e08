import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/** The narrowest screen that the pages are made for, as options of a browser. */
export const PHONE = { viewport: { width: 360, height: 740 } };

/** Every axe rule, best practices included, and no sideways scrolling. */
export async function expectAccessible(page: Page): Promise<void> {
  await expect(page).toHaveTitle(/./);
  // Legacy mode skips the blank tab that axe otherwise opens, which only cross-origin frames need.
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ['violations'] })
    .setLegacyMode()
    .analyze();
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    ),
  ).toEqual([]);
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
  expect(overflow, 'pixels of sideways scrolling').toBe(0);
}

/** The same on a phone in dark mode. The page is left as it was. */
export async function expectAccessibleOnDarkPhone(page: Page): Promise<void> {
  const viewport = page.viewportSize();
  await page.setViewportSize(PHONE.viewport);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'light' });
  if (viewport) await page.setViewportSize(viewport);
}

export async function expectAccessibleOnBothScreens(page: Page): Promise<void> {
  await expectAccessible(page);
  await expectAccessibleOnDarkPhone(page);
}
