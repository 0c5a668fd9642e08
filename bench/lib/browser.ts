import { type Browser, chromium } from '@playwright/test';
import { findChromium } from '../../e2e/support/chromium';
import type { Stage } from './stage';

export async function launchBrowser(stage: Stage): Promise<Browser> {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  stage.defer(() => browser.close());
  return browser;
}
