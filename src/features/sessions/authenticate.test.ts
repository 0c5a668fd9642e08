import { decode, encode } from '@auth/core/jwt';
import { expect, test } from 'vitest';
import { asSession } from '@/app/_lib/as-session';
import { DAY, HOUR, MINUTE } from '@/platform/clock';
import { inTransaction } from '@/platform/db/transaction';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { isSignedIn, SESSION_COOKIE } from '@/testing/steps/sign-in';
import { findLiveSession } from './live-session';

const portico = useHarness();
const key = { secret: TEST_ENVIRONMENT.AUTH_SECRET, salt: SESSION_COOKIE };

test("the cookie is Auth.js's own, with the promised claims and attributes", async () => {
  const user = await portico.user({ companyId: 'company-1', contactId: 'contact-1' });
  const client = portico.client();
  const response = await client.post('/api/trpc/auth.login', { json: user.login });
  expect(response.headers.getSetCookie()[0]).toMatch(
    /^authjs\.session-token=[\w.-]+; Max-Age=86400; Path=\/; HttpOnly; SameSite=Lax$/,
  );
  const iat = Math.floor(Date.now() / 1000);
  expect(await decode({ ...key, token: client.cookies().get(SESSION_COOKIE) })).toMatchObject({
    sub: user.id,
    email: user.email,
    tenant: user.login.tenant,
    user_type: 'client',
    roles: ['BUYER'],
    companyId: 'company-1',
    contactId: 'contact-1',
    sid: expect.any(String),
    aud: 'localhost',
    iat,
    exp: iat + 86400,
  });
  expect((await client.fetch('/api/trpc/auth.getSession')).headers.getSetCookie()).toEqual([]);
});

test('a cookie that is altered, foreign or for another host is refused', async () => {
  const client = await portico.signIn(await portico.user());
  const real = client.cookies().get(SESSION_COOKIE);
  const token = await decode({ ...key, token: real });
  const forgeries = [
    real.replace(/(?<=\.\.)./, (character) => (character === 'A' ? 'B' : 'A')),
    await encode({ ...key, token, secret: 'another secret' }),
    await encode({ ...key, token: { ...token, aud: 'portal.acme.localhost' } }),
    await encode({ ...key, token: { ...token, sid: undefined } }),
    '%',
  ];
  for (const forgery of forgeries) {
    client.cookies().set(SESSION_COOKIE, forgery);
    expect(await isSignedIn(client)).toBe(false);
  }
});

test('activity holds off the idle timeout, but not the absolute one', async () => {
  const user = await portico.user();
  const [busy, idle] = [await portico.signIn(user), await portico.signIn(user)];
  for (let hours = 3; hours < 24; hours += 3) {
    portico.advance(3 * HOUR);
    expect(await isSignedIn(busy)).toBe(true);
    if (hours === 6) expect(await isSignedIn(idle)).toBe(false);
  }
  portico.advance(3 * HOUR);
  expect(await isSignedIn(busy)).toBe(false);
});

test('a check does not wait for a session row that is locked, and the next one marks it active', async () => {
  const user = await portico.user();
  const client = await portico.signIn(user);
  const { services } = portico;
  const activeAt = async () =>
    (await services.db.session.findFirstOrThrow({ where: { userId: user.id } })).lastActiveAt;
  const began = await activeAt();
  portico.advance(2 * MINUTE);
  await inTransaction(services, async ({ db }) => {
    await db.$executeRaw`SELECT FROM sessions WHERE user_id = ${user.id} FOR UPDATE`;
    expect(await isSignedIn(client)).toBe(true);
  });
  expect(await activeAt()).toEqual(began);
  expect(await isSignedIn(client)).toBe(true);
  expect(await activeAt()).toEqual(services.clock.now());
});

test('"remember me" lasts thirty days, unless the tenant has it off', async () => {
  const lifetime = async (tenant) => {
    const client = portico.client();
    await client.trpc.auth.login.mutate({ ...(await portico.user({ tenant })).login, rememberMe: true });
    return (await client.trpc.auth.getSession.query()).data.expiresAt.getTime() - Date.now();
  };
  expect(await lifetime(await portico.tenant())).toBe(30 * DAY);
  expect(await lifetime(await portico.tenant({ rememberMeDays: 0, sessionMinutes: 90 }))).toBe(90 * MINUTE);
});

test('a cookie restored after sign-out is still refused', async () => {
  const client = await portico.signIn(await portico.user());
  const cookie = client.cookies().get(SESSION_COOKIE);
  expect(await isSignedIn(client)).toBe(true);
  await client.trpc.auth.logout.mutate();
  expect(client.cookies().has(SESSION_COOKIE)).toBe(false);
  client.cookies().set(SESSION_COOKIE, cookie);
  expect(await isSignedIn(client)).toBe(false);
  expect(await outcomeOf(client.trpc.auth.logout.mutate())).toBe('OK');
});

test('disabling the account or suspending the tenant holds on the next request', async () => {
  const { db } = portico.services;
  const users = [await portico.user(), await portico.user()];
  const clients = [await portico.signIn(users[0]), await portico.signIn(users[1])];
  const signedIn = () => Promise.all(clients.map((client) => isSignedIn(client)));
  expect(await signedIn()).toEqual([true, true]);
  await db.user.update({ where: { id: users[0].id }, data: { active: false } });
  expect(await signedIn()).toEqual([false, true]);
  await db.tenant.update({ where: { id: users[1].account.tenantId }, data: { suspendedAt: new Date() } });
  expect(await signedIn()).toEqual([false, false]);
});

test('checks that share a query each get their own session', async () => {
  const users = await Promise.all(Array.from({ length: 8 }, () => portico.user()));
  const clients = await Promise.all(users.map((user) => portico.signIn(user)));
  const replies = await Promise.all(clients.map((client) => client.fetch('/api/auth/verify')));
  expect(replies.map(({ headers }) => headers.get('x-portico-user'))).toEqual(users.map(({ id }) => id));
});

test('sessions that are read together each get their own tenant and domains', async () => {
  const tenants = await Promise.all([true, false, true].map((withDomain) => portico.tenant({ withDomain })));
  const owners = [...tenants, ...tenants];
  const users = await Promise.all(owners.map((tenant) => portico.user({ tenant })));
  await Promise.all(users.map((user) => portico.signIn(user)));
  const { services } = portico;
  const rows = await Promise.all(
    users.map(({ id }) => services.db.session.findFirstOrThrow({ where: { userId: id } })),
  );
  const sessions = await Promise.all(rows.map(({ id }) => findLiveSession(services, id)));
  expect(sessions.map(({ tenant, domain }) => [tenant.slug, domain?.hostname])).toEqual(
    owners.map(({ id, slug, hostname }) => [slug, id === tenants[1].id ? undefined : hostname]),
  );
});

test("a misconfigured Auth.js's error object is not a session", () => {
  expect(asSession({ message: 'There was a problem with the server configuration.' })).toBeNull();
  expect(asSession({ user: { id: 'someone' } })).not.toBeNull();
});

test('the session secret rotates without signing anyone out', async () => {
  const user = await portico.user();
  const before = await portico.signIn(user);
  const AUTH_SECRET = 'the-new-session-secret-0123456789abcdef';
  await portico.restart({ AUTH_SECRET, AUTH_OLD_SECRETS: key.secret });
  const during = await portico.signIn(user);
  expect(await isSignedIn(before)).toBe(true);
  await portico.restart({ AUTH_SECRET });
  expect([await isSignedIn(before), await isSignedIn(during)]).toEqual([false, true]);
});
