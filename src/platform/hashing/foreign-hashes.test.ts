import { pbkdf2Sync } from 'node:crypto';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { joinForeignHash } from './foreign-hashes';
import { appraiseHash } from './hash-costs';
import { createPasswordHasher } from './password-hasher';
import { createHashingThreads } from './threads';

const threads = createHashingThreads(1);
const hasher = createPasswordHasher(threads, 4);
afterAll(() => threads.close());

const verify = (password, passwordHash) => hasher.verify(password, { passwordHash, passwordImported: true });
const made = (settings, salt = 16, key = 32) =>
  joinForeignHash(settings, Buffer.alloc(salt, 1), Buffer.alloc(key, 2));
const pbkdf2 = (password) =>
  joinForeignHash('pbkdf2-sha256$i=10', Buffer.from('salt'), pbkdf2Sync(password, 'salt', 10, 32, 'sha256'));

test.each([
  ['Openwall', 'U*U', '$2a$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW'],
  ['pyca/bcrypt', 'Kk4DQuMMfZL9o', '$2b$04$cVWp4XaNU8a4v1uMRum2SO026BWLIoQMD/TXg5uZV.0P.uO8m3YEm'],
  ['PHP', 'password2345', '$2y$10$7aUWwJkcNt8Nl6lyMbEK3.kUYVV3yDWhxoFY476uSsQdHaq3diMjG'],
  [
    'firebase/scrypt',
    'user1password',
    '$fbscrypt$v=1,n=14,r=8,p=1,ss=Bw==,sk=jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==$42xEC+ixf3L2lw==$lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ==',
  ],
])('the published vector of %s takes its password and no other', async (_, password, hash) => {
  expect(appraiseHash(hash)).toBe('usable');
  expect(await verify(password, hash)).toBe(true);
  expect(await verify(`${password}!`, hash)).toBe(false);
});

test('a password is tried composed, and as the bytes that were typed', async () => {
  const [composed, decomposed] = ['NFC', 'NFD'].map((form) => 'pässword'.normalize(form));
  expect(await verify(decomposed, pbkdf2(composed))).toBe(true);
  expect(await verify(decomposed, pbkdf2(decomposed))).toBe(true);
});

test('a foreign hash waits for a hashing thread, so it counts against the cap', async () => {
  const finished = [];
  await Promise.all([
    threads.bcrypt('', '$2b$08$CCCCCCCCCCCCCCCCCCCCC.').then(() => finished.push('first')),
    threads.derive('pbkdf2', '', 'salt', 1, 32, 'sha256').then(() => finished.push('second')),
  ]);
  expect(finished).toEqual(['first', 'second']);
});

test.each([
  `$2b$31$${'C'.repeat(53)}`,
  `bcrypt_sha256$$2b$16$${'C'.repeat(53)}`,
  made('pbkdf2-sha256$i=2000000000'),
  made('pbkdf2-sha1$i=1000000', 16, 128),
  made('argon2id$v=19$m=4194304,t=1,p=1'),
  made('argon2id$v=19$m=64,t=99999999,p=1'),
  made('argon2id$v=19$m=65536,t=1,p=255'),
  made('scrypt$ln=30,r=8,p=1'),
  made('scrypt$ln=14,r=8,p=9999'),
  made('scrypt$ln=1,r=999999,p=1'),
])('%s costs too much', (hash) => expect(appraiseHash(hash)).toBe('tooCostly'));

test.each([
  made('pbkdf2-sha1$i=1300000', 16, 64),
  made('pbkdf2-sha256$i=1200000'),
  made('argon2id$v=19$m=65536,t=4,p=4'),
  made('scrypt$ln=17,r=8,p=1'),
])('%s, a usual setting, does not', (hash) => expect(appraiseHash(hash)).toBe('usable'));

test("a deployment's own bcrypt cost is never too much", () =>
  expect(appraiseHash(`$2b$16$${'C'.repeat(53)}`, 16)).toBe('usable'));

test('a costly hash that reached the database some other way is not run', async () =>
  expect(await verify('guess', made('pbkdf2-sha256$i=2000000000'))).toBe(false));

test.each([
  'hunter2',
  `$2x$10$${'C'.repeat(53)}`,
  `$2b$03$${'C'.repeat(53)}`,
  made('pbkdf2-sha256$i=0'),
  made('pbkdf2-sha256$i=1', 16, 0),
  made('pbkdf2-sha256$i=1', 16, 2),
  made('md5', 0, 17),
  made('constructor'),
])('%s is no hash', (hash) => expect(appraiseHash(hash)).toBe('unknown'));

test('whatever passes as usable can be run', () => {
  const small = fc.integer({ min: 0, max: 17 });
  const settings = fc
    .tuple(small, small, small)
    .chain(([a, b, c]) =>
      fc.constantFrom(
        `argon2id$v=19$m=${a * 8},t=${b},p=${c}`,
        `argon2d$m=${a},t=${b},p=1`,
        `scrypt$ln=${a},r=${b % 2},p=1`,
        `scrypt$ln=${a % 8},r=${b},p=${c}`,
        `fbscrypt$v=1,n=${a % 8},r=${b},p=1,ss=,sk=${'A'.repeat(40 + (c % 4))}`,
        `pbkdf2-sha512$i=${a}`,
        'md5',
      ),
    );
  return fc.assert(
    fc.asyncProperty(settings, small, fc.constantFrom(0, 16, 32), async (...parts) => {
      fc.pre(appraiseHash(made(...parts)) === 'usable');
      expect(await verify('guess', made(...parts))).toBe(false);
    }),
  );
});
