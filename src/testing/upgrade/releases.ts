import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '@/platform/package-root';

const FOLDER = join(PACKAGE_ROOT, 'src/testing/upgrade/fixtures');

export const THIS_VERSION: string = JSON.parse(
  readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'),
).version;

/** A release's data, and what its people held: passwords, factors and cookies, all made for the fixture. */
export function filesOf(version: string): { backup: string; belongings: string } {
  return { backup: join(FOLDER, `${version}.jsonl`), belongings: join(FOLDER, `${version}.json`) };
}

export function recordedVersions(): string[] {
  return readdirSync(FOLDER).flatMap((name) => /^(.+)\.jsonl$/.exec(name)?.[1] ?? []);
}
