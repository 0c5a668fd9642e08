import { createHmac, webcrypto } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createFieldCipher } from './field-cipher';

const [oldKey, newKey] = [Buffer.alloc(32, 1), Buffer.alloc(32, 2)];
const before = createFieldCipher({ currentVersion: 1, byVersion: new Map([[1, oldKey]]) });
const during = createFieldCipher({
  currentVersion: 2,
  byVersion: new Map([
    [2, newKey],
    [1, oldKey],
  ]),
});
const anyText = fc.string({ unit: 'grapheme' });

test('the stored form is the documented one, which WebCrypto can open', async () => {
  const stored = before.encrypt('jane@example.com');
  expect(stored).toMatch(/^enc:v1:[0-9a-f]{24}:[0-9a-f]{32}:[0-9a-f]{32}$/);
  expect(before.encrypt('jane@example.com')).not.toBe(stored);
  const [iv, tag, body] = stored
    .split(':')
    .slice(2)
    .map((hex) => Buffer.from(hex, 'hex'));
  const key = await webcrypto.subtle.importKey('raw', oldKey, 'AES-GCM', false, ['decrypt']);
  const opened = await webcrypto.subtle.decrypt({ name: 'AES-GCM', iv }, key, Buffer.concat([body, tag]));
  expect(Buffer.from(opened).toString()).toBe('jane@example.com');
});

test('the look-up hash follows RFC 5869 with the fixed label, under every key', () => {
  const hmac = (key, data) => createHmac('sha256', key).update(data).digest();
  const expected = hmac(
    hmac(hmac(Buffer.alloc(32), oldKey), 'goodgo-field-hash\x01'),
    'jane@example.com',
  ).toString('hex');
  expect(before.lookupHash(' Jane@Example.com ')).toBe(expected);
  expect(during.lookupHashes('jane@example.com')).toEqual([during.lookupHash('jane@example.com'), expected]);
});

test('any text comes back, also under an old key', () => {
  fc.assert(fc.property(anyText, (text) => during.decrypt(before.encrypt(text)) === text));
  expect(() => before.decrypt(during.encrypt('x'))).toThrow('No field key of version 2');
});

test('a damaged value throws, and never gives other text', () => {
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.string({ unit: fc.constantFrom(...'0123456789abcdefvx:'), maxLength: 3 }),
  );
  fc.assert(
    fc.property(anyText, damage, (text, [place, removed, inserted]) => {
      const stored = before.encrypt(text);
      const at = 'enc:v1'.length + (place % (stored.length - 5));
      const damaged = stored.slice(0, at) + inserted + stored.slice(at + removed);
      fc.pre(damaged !== stored);
      expect(() => before.decrypt(damaged)).toThrow();
    }),
    { numRuns: 2000 },
  );
});

test('anything that starts like an encrypted value and is not one throws', () => {
  const hex = (length) =>
    fc.string({ unit: fc.constantFrom(...'0123456789abcdef'), minLength: length, maxLength: length });
  const part = fc.oneof(
    fc.constantFrom('', 'v1', 'v2', 'v0', 'v01', 'v-1', 'v1e0', '\n'),
    hex(24),
    hex(32),
    hex(8),
    anyText,
  );
  const shaped = fc.tuple(
    fc.constantFrom('v1', 'v2'),
    hex(24),
    fc.oneof(hex(32), hex(8)),
    fc.oneof(hex(0), hex(8)),
  );
  fc.assert(
    fc.property(fc.oneof(shaped, fc.array(part, { maxLength: 5 })), (parts) => {
      expect(() => during.decrypt(`enc:${parts.join(':')}`)).toThrow();
    }),
    { numRuns: 2000 },
  );
});

test('legacy plaintext is read as it is', () => {
  fc.assert(fc.property(anyText, (text) => text.startsWith('enc:') || before.decrypt(text) === text));
});

test('a value as large as an uploaded file comes back', () => {
  const text = 'é'.repeat(4 * 1024 * 1024);
  expect(before.decrypt(before.encrypt(text)) === text).toBe(true);
});
