import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dictionary } from '@zxcvbn-ts/language-common';
import { describe, expect, test } from 'vitest';
import { hashNewPassword } from '@/features/factors/password/rules';
import { DAY } from '@/platform/clock';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf, race } from '@/testing/harness/http-client';
import { isSignedIn, SESSION_COOKIE } from '@/testing/steps/sign-in';

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const FILES = ['src', 'e2e'].flatMap((folder) =>
  readdirSync(join(PACKAGE_ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`),
);

describe('the table in docs/contributing/security-checks.md', () => {
  // In each section of ASVS 5.0.0, the requirements of levels 1 and 2 come first. This is how many.
  const SECTIONS =
    '6.1:3 6.2:12 6.3:4 6.4:4 6.5:5 6.6:3 6.8:4 7.1:3 7.2:4 7.3:2 7.4:5 7.5:2 7.6:2 10.1:2 10.2:2 10.3:4 10.4:11 10.5:5 10.6:2 10.7:3';
  const rows = [
    ...read('docs/contributing/security-checks.md').matchAll(
      /^\| (\d+\.\d\.\d+) +\| [12] +\| .+? \| (.+) \|$/gm,
    ),
  ];

  test('has every requirement of levels 1 and 2', () => {
    const expected = SECTIONS.split(' ').flatMap((entry) => {
      const [section, count] = entry.split(':');
      return Array.from({ length: Number(count) }, (_, index) => `${section}.${index + 1}`);
    });
    expect(rows.map(([, id]) => id)).toEqual(expected);
  });

  test('names tests that exist, or says why there is none', () => {
    const faults = rows.flatMap(([, id, evidence]) => {
      const named = [...evidence.matchAll(/`(\S+\.(?:test|spec)\.ts)`(?: "(.+?)")?/g)];
      if (!named.length) return /^(Documented|Deviation:|Not )/.test(evidence) ? [] : [`${id}: no evidence`];
      return named.flatMap(([, name, title]) => {
        const files = FILES.filter((file) => file.endsWith(`/${name}`));
        const exists =
          files.length === 1 && ["'", '"'].some((quote) => read(files[0]).includes(quote + title + quote));
        return exists ? [] : [`${id}: ${name} "${title}"`];
      });
    });
    expect(faults).toEqual([]);
  });
});

describe('requirements that no feature tests', () => {
  const portico = useHarness();

  test('the 3,000 most common passwords of eight characters or more are refused', async () => {
    const common = dictionary['passwords-common'].filter(({ length }) => length >= 8);
    const owner = { tenant: await portico.tenant() };
    expect(await race(3000, (rank) => hashNewPassword(portico.services, common[rank], owner))).toEqual({
      INVALID_INPUT: 3000,
    });
  });

  test('a password keeps its case, its spaces and its end, and never expires', async () => {
    const password = ' Two  Spaces Inside ';
    const { login } = await portico.user({ password });
    portico.advance(3650 * DAY);
    const attempt = (typed) =>
      outcomeOf(portico.client().trpc.auth.login.mutate({ ...login, password: typed }));
    for (const near of [password.toLowerCase(), password.trim(), password.replace('  ', ' '), `${password}x`])
      expect(await attempt(near)).toBe('INVALID_CREDENTIALS');
    expect(await attempt(password)).toBe('OK');
  });

  test("a refresh token carries 256 bits, and a session's id alone opens nothing", async () => {
    const user = await portico.user();
    const { tokens } = await (await portico.client().post('/auth/login', user.login)).json();
    expect(Buffer.from(tokens.refreshToken, 'base64url')).toHaveLength(32);
    const { id } = await portico.services.db.session.findFirstOrThrow({ where: { userId: user.id } });
    const client = portico.client({ authorization: `Bearer ${id}` });
    client.cookies().set(SESSION_COOKIE, id);
    expect(await isSignedIn(client)).toBe(false);
  });

  test('the code that makes secrets draws on node:crypto, and never on Math.random', () => {
    const makingSecrets =
      /^src\/(features\/(factors|sessions|sign-in|devices|handoff|api-keys)|platform\/crypto)\/.*\.ts$/;
    const files = FILES.filter((file) => makingSecrets.test(file) && !file.endsWith('.test.ts'));
    expect(files.filter((file) => /random(Int|Bytes)\(/.test(read(file))).length).toBeGreaterThan(2);
    expect(files.filter((file) => read(file).includes('Math.random'))).toEqual([]);
  });
});
