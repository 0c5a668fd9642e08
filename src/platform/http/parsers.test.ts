import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { networkOf } from './network';
import { assertShallowJson } from './request-body';
import { safeReturnPath } from './return-path';
import { hostnameOf } from './visitor';

const PIECES = [
  '/',
  '//',
  '\\',
  '.',
  '..',
  '\t',
  '\n',
  '\r',
  ' ',
  '@',
  ':',
  '?',
  '#',
  '%2f',
  '%5C',
  '%09',
  '%',
  '[',
  ']',
];
const hostile = fc.string({
  unit: fc.constantFrom(...PIECES, 'evil.example', 'https:', 'é', '\0', 'a', '80'),
  maxLength: 8,
});
const fuzz = (check) => fc.assert(fc.property(hostile, check), { numRuns: 10_000 });

describe('a return path', () => {
  test('keeps its query and fragment', () => {
    expect(safeReturnPath('/a/b?next=//x&q=a%20b#part')).toBe('/a/b?next=//x&q=a%20b#part');
  });

  test.each([
    'https://evil.example',
    '//evil.example',
    '/\\evil.example',
    '/\t/evil.example',
    '/.//evil.example',
    'a',
    '/auth/login',
    `/${'a'.repeat(2048)}`,
  ])('is refused (%#)', (path) => expect(safeReturnPath(path)).toBeUndefined());

  test('never leaves the host or breaks a header', () => {
    fuzz((text) => {
      const path = safeReturnPath(`/${text}`);
      if (path === undefined) return;
      expect(new URL(path, 'https://portal.example/x').origin).toBe('https://portal.example');
      expect(path).toMatch(/^\/(?![/\\])[\x21-\x7e]*$/);
      expect(safeReturnPath(path)).toBe(path);
    });
  });
});

describe('a Host header', () => {
  test('loses its case, port and trailing dot', () =>
    expect(hostnameOf('Portal.Acme.COM.:8443')).toBe('portal.acme.com'));

  test('gives a plain name or nothing', () => {
    fuzz((text) => {
      expect(hostnameOf(text)).toMatch(/^([a-z0-9-]+(\.[a-z0-9-]+)*)?$/);
      expect(text.startsWith(hostnameOf(text))).toBe(true);
    });
  });
});

test('one IPv6 subscriber is one network', () => {
  const networks = ['2001:db8:1:2::1', '2001:DB8:1:2:ffff::9', '2001:db8:1:3::1'].map((address) =>
    networkOf({ address }),
  );
  expect(networks.map((network) => network === networks[0])).toEqual([true, true, false]);
});

test('JSON depth counts structure, not brackets inside strings', () => {
  const nested = (depth, text) => '['.repeat(depth) + JSON.stringify(text) + ']'.repeat(depth);
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'[]{}"\\') }), (text) => {
      expect(() => assertShallowJson(nested(32, text))).not.toThrow();
      expect(() => assertShallowJson(`[${JSON.stringify(text)},${nested(32, '')}]`)).toThrow();
    }),
  );
});
