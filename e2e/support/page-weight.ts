import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';

export interface PageWeight {
  /** Gzipped, with what the page goes on to load by itself. */
  scriptBytes: number;
  layoutShifts: number;
}

export async function weighPage(page: Page, url: string): Promise<PageWeight> {
  const scripts: Promise<Buffer>[] = [];
  page.on(
    'response',
    (response) => response.request().resourceType() === 'script' && scripts.push(response.body()),
  );
  await page.goto(url, { waitUntil: 'networkidle' });
  if (!scripts.length) throw new Error(`${url} loaded no script`);
  const layoutShifts = await page.evaluate(() => {
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type: 'layout-shift', buffered: true });
    return observer.takeRecords().length;
  });
  const scriptBytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
  return { scriptBytes, layoutShifts };
}
