import { describe, expect, test } from 'vitest';
import { brokenLinks, readCheckout, unlisted } from './links';

describe('this project', () => {
  const checkout = readCheckout();
  // Their examples are broken on purpose.
  for (const name of ['links', 'packed']) checkout.delete(`scripts/links/${name}.test.ts`);

  test('has no broken link', () => {
    expect(brokenLinks(checkout)).toEqual([]);
  });

  test('lists every page in the index, and shows every image', () => {
    expect(unlisted(checkout, 'docs/README.md')).toEqual([]);
  });
});

describe('the check', () => {
  const treeWith = (files) =>
    new Map(
      Object.entries({
        'docs/keys.md': "# The `KEY` & what's next\n## Twice\n## Twice\n## Khóa\n```sh\n# comment\n```",
        'docs/images/a b.png': '',
        ...files,
      }),
    );

  test.each([
    '[a](keys.md#the-key--whats-next) [b](keys.md#twice-1) [c](../docs/keys.md#khóa)',
    '# Here\n[a](#here) [b](images/) ![c](images/a%20b.png)',
    '[a](https://example.com/gone.md) `[b](gone.md)` `<img src="gone.png">`',
  ])('passes %j', (text) => {
    expect(brokenLinks(treeWith({ 'docs/page.md': text }))).toEqual([]);
  });

  test.each([
    ['docs/page.md', '[a](gone.md)', 'gone.md'],
    ['docs/page.md', '[a](Keys.md)', 'Keys.md'],
    ['docs/page.md', '[a](keys.md#comment)', 'keys.md#comment'],
    ['docs/page.md', '[a](#twice)', '#twice'],
    ['docs/page.md', '| a |\n| - |\n| ![b](gone.png) |', 'gone.png'],
    ['docs/page.md', '<img alt="a" src="gone.png">', 'gone.png'],
    ['docs/page.md', '[a][b]\n\n[b]: gone.md', 'gone.md'],
    ['deploy/Caddyfile', '# See docs/keys.md and docs/gone.md.', 'docs/gone.md'],
    ['src/main.ts', "'See docs/keys.md#gone'", 'docs/keys.md#gone'],
  ])('finds the fault in %s: %j', (path, text, written) => {
    expect(brokenLinks(treeWith({ [path]: text }))).toEqual([`${path}: ${written}`]);
  });

  test('finds a page that the index leaves out, and an image that no page shows', () => {
    const tree = treeWith({ 'docs/README.md': '[a](keys.md)', 'docs/lost.md': '' });
    expect(unlisted(tree, 'docs/README.md')).toEqual(['docs/images/a b.png', 'docs/lost.md']);
  });
});
