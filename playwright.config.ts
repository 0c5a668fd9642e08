import { defineConfig } from '@playwright/test';
import { findProgram } from './scripts/lib/system-packages.mjs';

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/global-setup.ts',
  // A worker runs a browser and a server, and waits for a third of its time. Two fill two cores.
  workers: 2,
  retries: 0,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    locale: 'en-US',
    timezoneId: 'Asia/Ho_Chi_Minh',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: findProgram('chromium-headless-shell'),
      args: ['--disable-background-networking', '--disable-component-update'],
    },
  },
});
