import { expect, test } from 'vitest';
import { CATALOGS } from './catalogs';
import { compiledCatalog } from './compiled';
import { chooseLocale, LOCALES } from './locales';

const flatten = (tree, prefix = '') =>
  Object.entries(tree).flatMap(([name, value]) =>
    typeof value === 'string' ? [[prefix + name, value]] : flatten(value, `${prefix + name}.`),
  );

/** Each message as its key and the values and tags that it takes. A plural's branches are not values. */
const signatures = (catalog) =>
  flatten(catalog)
    .map(([key, text]) => {
      const names = [...text.replace(/(one|other|=\d+) \{/g, '').matchAll(/\{(\w+)[,}]|<(\w+)>/g)];
      return `${key}(${[...new Set(names.map(([, value, tag]) => value ?? tag))].sort()})${text.trim() ? '' : ' is empty'}`;
    })
    .sort();

test.each(LOCALES)('%s has every message, with the same placeholders', (locale) => {
  expect(signatures(CATALOGS[locale])).toEqual(
    signatures(CATALOGS.en).map((line) => line.replace(' is empty', '')),
  );
});

test.each(LOCALES)('every message in %s parses', (locale) => {
  expect(Object.keys(compiledCatalog(locale))).toEqual(Object.keys(CATALOGS.en));
});

test('the Japanese has one word for signing in, and one for signing out', () => {
  expect(flatten(CATALOGS.ja).filter(([, text]) => /サイン(イン|アウト)/.test(text))).toEqual([]);
});

test.each([
  [{ account: 'ja', acceptLanguage: 'vi', tenant: 'en' }, 'ja'],
  [{ acceptLanguage: 'en;q=0.2, VI-vn ; q=0.9, fr', tenant: 'ja' }, 'vi'],
  [{ acceptLanguage: 'fr, en;q=0, *', tenant: 'ja' }, 'ja'],
  [{ acceptLanguage: ';;,q=' }, 'en'],
])('%j speaks %s', (hints, locale) => expect(chooseLocale(hints)).toBe(locale));
