import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { PACKAGE_ROOT } from '@/platform/package-root';

/** What the pictures show in place of `localhost` and a port that differs on every run. */
export const PUBLIC_HOST = 'login.example.com';

const MARGIN = 12;

/** Writes the smallest rectangle that holds all the `parts` to docs/images/NAME.png. */
export async function photograph(page: Page, name: string, ...parts: Locator[]): Promise<void> {
  for (const part of parts) await part.waitFor();
  await page.waitForLoadState('networkidle');
  await page.evaluate(() => document.fonts.ready);
  await page.mouse.move(0, 0);
  await showPublicHost(page);

  const boxes = await Promise.all(
    parts.map((part) => part.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect)),
  );
  const x = Math.max(0, Math.min(...boxes.map(({ left }) => left)) - MARGIN);
  const y = Math.max(0, Math.min(...boxes.map(({ top }) => top)) - MARGIN);
  const width = Math.max(...boxes.map(({ right }) => right)) + MARGIN - x;
  const height = Math.max(...boxes.map(({ bottom }) => bottom)) + MARGIN - y;
  const path = `docs/images/${name}.png`;
  await page.screenshot({
    path: join(PACKAGE_ROOT, path),
    clip: { x, y, width, height },
    animations: 'disabled',
    style: 'dialog::backdrop { background: var(--canvas) !important }',
  });
  console.log(path);
}

function showPublicHost(page: Page): Promise<void> {
  return page.evaluate((host) => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      text.nodeValue = String(text.nodeValue)
        .replaceAll(location.origin, `https://${host}`)
        .replaceAll(`:${location.port}`, '');
    }
  }, PUBLIC_HOST);
}
