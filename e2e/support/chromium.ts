import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

// The shell comes first: the full browser draws a toolbar for every test, which takes a third of the run.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

/** CHROMIUM_PATH, else one on PATH, else the one that Playwright installs. */
export function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = (CHROMIUM_PATH ? [CHROMIUM_PATH] : [...onPath, chromium.executablePath()]).find(existsSync);
  if (found) return found;
  throw new Error('No Chromium was found. Install it, or set CHROMIUM_PATH to its executable.');
}
