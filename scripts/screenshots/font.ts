import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { unpackPackages } from '../lib/debian.mjs';

/** Debian comes with none of the fonts that the pages ask for. Other systems draw them in their own. */
export function fetchFont(scratch: string): string | undefined {
  if (!existsSync('/etc/debian_version')) return undefined;
  const root = unpackPackages(['fonts-inter-variable'], scratch);
  const file = readdirSync(root, { recursive: true, encoding: 'utf8' }).find((path) =>
    /\/Inter(-roman\.var|Variable)\.ttf$/.test(path),
  );
  if (!file) throw new Error('fonts-inter-variable holds no upright font.');
  return join(root, file);
}

/** As bytes, because the pages' content security policy lets them fetch no font. */
export async function lendFont(page: Page, path: string): Promise<void> {
  await page.addInitScript(
    (base64) => {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      document.fonts.add(new FontFace('Inter', bytes, { weight: '100 900' }));
    },
    readFileSync(path, 'base64'),
  );
}
