import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '@/testing/harness/database';
import { brokenLinks, readCheckout } from './links';

/** What npm packs of a tree. It is asked about a copy without scripts, so that it builds nothing. */
function packed(tree) {
  const copy = temporaryFolder();
  onTestFinished(() => rmSync(copy, { recursive: true }));
  for (const [path, text] of tree) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), text);
  }
  const manifest = { ...JSON.parse(tree.get('package.json')), scripts: {} };
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  const report = execFileSync('npm', ['pack', '--dry-run', '--json', copy], { cwd: copy, encoding: 'utf8' });
  const [{ files }] = Object.values(JSON.parse(report));
  return new Map(files.map(({ path }) => [path, tree.get(path)]));
}

test('the package has no broken link', () => {
  const tree = packed(readCheckout());
  expect([...tree.keys()]).toContain('docs/tutorial.md');
  expect(brokenLinks(tree)).toEqual([]);
});

test('the check finds a link to a file that is not packed', () => {
  const tree = new Map([
    ['package.json', '{ "name": "example", "version": "1.0.0", "files": ["docs/*.md"] }'],
    ['README.md', '[a](docs/keys.md) ![b](docs/keys.png)'],
    ['docs/keys.md', ''],
    ['docs/keys.png', ''],
  ]);
  expect(brokenLinks(tree)).toEqual([]);
  expect(brokenLinks(packed(tree))).toEqual(['README.md: docs/keys.png']);
});
