import { Readable } from 'node:stream';
import { createLocalJWKSet, decodeJwt, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { OPERATOR } from '@/features/audit/record';
import { endLapsedSessions } from '@/features/sessions/lapsed';
import { endSessions } from '@/features/sessions/revoke';
import { suspendTenant } from '@/features/tenants/lifecycle';
import { openBackup, restore } from '@/operations/backup/restore';
import { runMultiStepAuthCleanup } from '@/operations/cleanup/cleanup';
import { DAY, HOUR, MINUTE } from '@/platform/clock';
import { inTransaction } from '@/platform/db/transaction';
import { backupOf } from '@/testing/harness/backups';
import { createDatabase } from '@/testing/harness/database';
import type { TestTenant, TestUser } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { type LocalServer, startLocalServer } from '@/testing/harness/local-server';
import { type SignedInAdmin, signedInAdmin } from '@/testing/steps/admin';
import { REDIRECT_URI, RelyingParty, walk } from '@/testing/steps/openid';
import { isSignedIn } from '@/testing/steps/sign-in';

const SETTINGS = { OUTBOUND_ALLOWED_NETWORKS: 'loopback' };
const portico = useHarness(SETTINGS);
const ALL = [true, true, true];
const NONE = [false, false, false];

const received = [];
let status = 200;
let listener: LocalServer;
let tenant: TestTenant;
let api: SignedInAdmin['api'];
let admin: TestUser;
let app: RelyingParty;
beforeAll(async () => {
  listener = await startLocalServer((_request, body, response) => {
    received.push(new URLSearchParams(String(body)).get('logout_token'));
    response.writeHead(status).end();
  });
  ({ tenant, api, admin } = await signedInAdmin(portico, { impersonation: true }));
  app = await register();
});
afterAll(() => listener.close());

const register = (settings, within = tenant) =>
  RelyingParty.register(portico, within, { backchannelLogoutUri: listener.url, ...settings });

async function entered(party = app, within = tenant) {
  const user = await portico.user({ tenant: within });
  const browser = await portico.signIn(user);
  return { user, browser, tokens: await party.signIn(browser, { scope: 'openid offline_access' }) };
}

/** The logout tokens that have arrived for this ID token's session, verified as an app would. */
async function logoutsOf(tokens) {
  await portico.workOff();
  const { iss: issuer, aud: audience, sid, sub: subject } = tokens.claims();
  const keys = createLocalJWKSet(await (await portico.client().fetch(`${issuer}/jwks`)).json());
  const own = received.filter((token) => decodeJwt(token).sid === sid);
  return Promise.all(
    own.map(
      async (token) =>
        (await jwtVerify(token, keys, { issuer, audience, subject, typ: 'logout+jwt' })).payload,
    ),
  );
}

async function expectSignedOut(tokens, party = app) {
  expect(await party.accepts(tokens)).toEqual(NONE);
  const logouts = await logoutsOf(tokens);
  expect(logouts.map(({ events, nonce }) => [Object.keys(events), nonce])).toEqual([
    [['http://schemas.openid.net/event/backchannel-logout'], undefined],
  ]);
}

describe('the end of a session reaches its apps', () => {
  test.each([
    ['a sign-out', ({ browser }) => browser.trpc.auth.logout.mutate()],
    [
      'a password change',
      ({ browser, user }) =>
        browser.trpc.account.changePassword.mutate({
          currentPassword: user.password,
          newPassword: 'quite another phrase',
        }),
    ],
    ['a disabling', ({ user }) => api.people.disable.mutate({ userId: user.id })],
    ['a deletion', ({ user }) => api.people.delete.mutate({ userId: user.id })],
    ['signing everyone out', () => api.people.endEveryonesSessions.mutate()],
    ['disconnecting', ({ browser }) => browser.trpc.connectedApps.disconnect.mutate({ appId: app.id })],
  ])('%s', async (_, end) => {
    const person = await entered();
    await app.signIn(person.browser);
    expect(await app.accepts(person.tokens)).toEqual(ALL);
    await end(person);
    await expectSignedOut(person.tokens);
  });

  test.each(['removeMember', 'delete'])(
    'an organization’s %s, which leaves the portal open',
    async (procedure) => {
      const { id: organizationId } = (await api.organizations.create.mutate({ name: procedure })).data;
      const { user, browser, tokens } = await entered();
      await api.organizations.setMember.mutate({ organizationId, userId: user.id, role: 'MEMBER' });
      expect(await oidc.tokenIntrospection(app.config, tokens.access_token)).toMatchObject({
        org_id: organizationId,
        org_role: 'MEMBER',
      });
      await api.organizations[procedure].mutate({ organizationId, userId: user.id });
      await expectSignedOut(tokens);
      expect(await isSignedIn(browser)).toBe(true);
    },
  );

  test('leaving an impersonation, whose tokens name the admin', async () => {
    const browser = await portico.signIn(admin);
    await browser.trpc.admin.impersonation.start.mutate({
      userId: (await portico.user({ tenant })).id,
      reason: 'Ticket 42',
    });
    const tokens = await app.signIn(browser);
    expect(tokens.claims().act).toEqual({ sub: admin.id });
    await browser.trpc.auth.logout.mutate();
    await expectSignedOut(tokens);
  });

  test('a suspension, through which the keys stay published', async () => {
    const other = await portico.tenant();
    const party = await register({}, other);
    const { tokens } = await entered(party, other);
    await suspendTenant(portico.services, OPERATOR, other.id);
    expect([(await party.refresh(tokens.refresh_token)).status, (await logoutsOf(tokens)).length]).toEqual([
      404, 1,
    ]);
  });

  test('nothing is sent if the transaction fails', async () => {
    const { user, tokens } = await entered();
    const ending = inTransaction(portico.services, async (tx) => {
      await endSessions(tx, OPERATOR, { tenantId: tenant.id, userId: user.id }, { reason: 'admin' });
      throw new Error('later step');
    });
    await expect(ending).rejects.toThrow('later step');
    expect([await logoutsOf(tokens), await app.accepts(tokens)]).toEqual([[], ALL]);
  });

  test('a sign-out among parallel refreshes leaves no token that works', async () => {
    const { browser, tokens } = await entered();
    const refreshes = () => Array.from({ length: 8 }, () => app.refresh(tokens.refresh_token));
    const replies = await Promise.all([...refreshes(), browser.trpc.auth.logout.mutate(), ...refreshes()]);
    expect(replies.filter((reply) => reply.status >= 500)).toEqual([]);
    for (const reply of replies.filter((each) => each.access_token))
      expect(await app.accepts(reply)).toEqual(NONE);
    await expectSignedOut(tokens);
  });

  test('the log names the person, until their account is deleted', async () => {
    const party = await register();
    const log = async () => (await api.apps.logouts.query({ appId: party.id })).data.items;
    const { user } = await entered(party);
    await api.people.endSessions.mutate({ userId: user.id });
    expect(await log()).toMatchObject([{ userId: user.id, userLabel: user.email }]);
    await api.people.delete.mutate({ userId: user.id });
    expect(await log()).toMatchObject([{ userId: user.id, userLabel: null }]);
  });

  test('a delivery is retried, logged, given up on and sent again', async () => {
    const party = await register();
    const log = async () => (await api.apps.logouts.query({ appId: party.id })).data.items;
    await (await entered(party)).browser.trpc.auth.logout.mutate();
    status = 503;
    await portico.workOff();
    expect(await log()).toMatchObject([{ status: 'pending', attempts: 1, httpStatus: 503 }]);
    for (let retry = 0; retry < 11; retry++) await portico.workOff({ includeWaiting: true });
    expect(await log()).toMatchObject([{ status: 'failed', attempts: 12 }]);
    status = 200;
    await api.apps.resendLogouts.mutate({ appId: party.id });
    await portico.workOff();
    expect(await log()).toMatchObject([{ status: 'delivered', httpStatus: 200 }]);
  });
});

describe('a change to an app reaches it', () => {
  test.each([false, true])('its deletion, with what it was still owed (native %s)', async (native) => {
    const party = await register({ native });
    const [staying, gone] = [await entered(party), await entered(party)];
    const elsewhere = await app.signIn(await portico.signIn(staying.user));
    await api.people.disable.mutate({ userId: gone.user.id });
    await api.apps.delete.mutate({ appId: party.id });
    for (const { tokens } of [staying, gone]) expect(await logoutsOf(tokens)).toHaveLength(1);
    expect([await isSignedIn(staying.browser), await app.accepts(elsewhere)]).toEqual([true, ALL]);
    expect(await portico.services.db.session.count({ where: { userId: staying.user.id } })).toBe(2);
  });

  test('its deletion among sign-outs fails none, and misses nobody', async () => {
    const party = await register();
    const people = [await entered(party), await entered(party), await entered(party)];
    await Promise.all([
      api.apps.delete.mutate({ appId: party.id }),
      ...people.map(({ browser }) => browser.trpc.auth.logout.mutate()),
    ]);
    for (const { tokens } of people) expect(await logoutsOf(tokens)).not.toEqual([]);
  });

  test('a new rule signs out those whom it refuses, and nobody else', async () => {
    const party = await register({ admitAdmins: true });
    const change = (rule) => api.apps.update.mutate({ appId: party.id, ...rule });
    const { id: organizationId } = (await api.organizations.create.mutate({ name: 'Initech' })).data;
    const [outsider, member] = [await entered(party), await entered(party)];
    const admins = await party.signIn(await portico.signIn(admin));
    await api.organizations.setMember.mutate({ organizationId, userId: member.user.id, role: 'MEMBER' });
    await oidc.tokenIntrospection(party.config, member.tokens.access_token);

    await change({ allow: { organizationIds: [organizationId] } });
    await expectSignedOut(outsider.tokens, party);
    expect([await logoutsOf(member.tokens), await logoutsOf(admins)]).toEqual([[], []]);
    await change({ admitAdmins: false });
    await expectSignedOut(admins, party);
    expect(await party.accepts(member.tokens)).toEqual(ALL);
    await change({ allow: { roles: ['SELLER'] } });
    await change({ allow: null });
    await expectSignedOut(member.tokens, party);
    expect(await isSignedIn(member.browser)).toBe(true);
  });
});

describe('a sign-out that an app begins', () => {
  const leave = (browser, params) => walk(browser, oidc.buildEndSessionUrl(app.config, params).href);

  test("without this session's ID token it only asks, and it leads to no unlisted address", async () => {
    const [{ browser, tokens }, other] = [await entered(), await entered()];
    const forged = tokens.id_token.replace(/[^.]+$/, other.tokens.id_token.split('.')[2]);
    for (const params of [{}, { id_token_hint: other.tokens.id_token }, { id_token_hint: forged }])
      expect((await leave(browser, params)).url.pathname).toBe('/auth/openid/sign-out');
    const unlisted = {
      id_token_hint: tokens.id_token,
      post_logout_redirect_uri: 'https://other.example.org/',
    };
    expect((await browser.fetch(oidc.buildEndSessionUrl(app.config, unlisted).href)).status).toBe(400);
    expect([await isSignedIn(browser), await isSignedIn(other.browser)]).toEqual([true, true]);
  });

  test('with it, the session ends and the app gets its state back', async () => {
    const { browser, tokens } = await entered();
    const { url } = await leave(browser, {
      id_token_hint: tokens.id_token,
      post_logout_redirect_uri: REDIRECT_URI,
      state: 'a b',
    });
    expect([url.href, await isSignedIn(browser)]).toEqual([`${REDIRECT_URI}?state=a+b`, false]);
    await expectSignedOut(tokens);
  });
});

describe('apps with a session of their own', () => {
  const start = () => oidc.initiateDeviceAuthorization(app.config, { scope: 'openid email' });
  const poll = async ({ device_code }) =>
    (await app.post('/token', { grant_type: 'urn:ietf:params:oauth:grant-type:device_code', device_code }))
      .error;

  test("a native app outlives the browser's sign-out, and not a disabling", async () => {
    const party = await register({
      public: true,
      redirectUris: ['com.example.app:/in', 'http://127.0.0.1/in'],
    });
    const { user, browser, tokens } = await entered(party);
    expect((await party.authorize(browser, { redirect_uri: 'http://127.0.0.1:49152/in' })).code).toBeTruthy();
    await browser.trpc.auth.logout.mutate();
    expect(await party.accepts(tokens)).toEqual(ALL);
    await api.people.disable.mutate({ userId: user.id });
    await expectSignedOut(tokens, party);
  });

  test('a device waits, slows down, is approved once, and ends its session by revoking', async () => {
    const [{ user, browser }, device] = [await entered(), await start()];
    expect([await poll(device), await poll(device)]).toEqual(['authorization_pending', 'slow_down']);
    expect((await walk(browser, device.verification_uri_complete)).url.searchParams.get('user_code')).toBe(
      device.user_code,
    );
    const answer = () =>
      outcomeOf(
        browser.trpc.connectedApps.answerDevice.mutate({
          userCode: ` ${device.user_code.toLowerCase().replace('-', ' ')}`,
          approve: true,
        }),
      );
    expect((await Promise.all([answer(), answer()])).sort()).toEqual(['INVALID_INPUT', 'OK']);
    const tokens = await oidc.pollDeviceAuthorizationGrant(app.config, { ...device, interval: 0.001 });
    expect(tokens.claims()).toMatchObject({ sub: user.id, email: user.email, amr: ['pwd'] });
    await browser.trpc.auth.logout.mutate();
    expect(await app.accepts(tokens)).toEqual(ALL);
    await oidc.tokenRevocation(app.config, tokens.refresh_token);
    expect(await portico.services.db.session.count({ where: { userId: user.id } })).toBe(0);
  });

  test("a device is told of a refusal and of expiry, and its code is no other tenant's and cannot be guessed at", async () => {
    const [{ browser }, denied, late] = [await entered(), await start(), await start()];
    const find = (client, userCode) => outcomeOf(client.trpc.connectedApps.findDevice.mutate({ userCode }));
    await browser.trpc.connectedApps.answerDevice.mutate({ userCode: denied.user_code, approve: false });
    expect(await find(await portico.signIn(await portico.user()), late.user_code)).toBe('INVALID_INPUT');
    for (let guess = 0; guess < 10; guess++) expect(await find(browser, 'AAAA-AAAA')).toBe('INVALID_INPUT');
    expect([await find(browser, late.user_code), await poll(denied)]).toEqual([
      'RATE_LIMITED',
      'access_denied',
    ]);
    portico.advance(10 * MINUTE);
    expect(await poll(late)).toBe('expired_token');
  });
});

describe('time', () => {
  test('an app is told although its access tokens have expired and been cleaned up', async () => {
    const { user, tokens } = await entered();
    portico.advance(2 * HOUR);
    await runMultiStepAuthCleanup(portico.services);
    await api.people.endSessions.mutate({ userId: user.id });
    await expectSignedOut(tokens);
  });

  test('using an app holds off the idle timeout, and a timeout reaches the app', async () => {
    const [idle, busy] = [await entered(), await entered()];
    portico.advance(3 * HOUR);
    const { refresh_token } = await app.refresh(busy.tokens.refresh_token);
    portico.advance(2 * HOUR);
    await endLapsedSessions(portico.services);
    await expectSignedOut(idle.tokens);
    expect((await app.refresh(refresh_token)).status).toBe(200);
    portico.advance(DAY);
    await runMultiStepAuthCleanup(portico.services);
    await expectSignedOut(busy.tokens);
  });
});

test('a restore that signs everyone out tells their apps', async () => {
  const { browser, tokens } = await entered();
  const { config } = portico.services;
  const backup = await openBackup(config, Readable.from([await backupOf(config, portico.databaseUrl)]));
  const DATABASE_URL = await createDatabase(inject('templateUrl'), { copy: true });
  await restore(DATABASE_URL, backup, { signOut: true });
  await portico.restart({ ...SETTINGS, DATABASE_URL });
  expect([await isSignedIn(browser), await app.accepts(tokens)]).toEqual([false, NONE]);
  await endLapsedSessions(portico.services);
  await expectSignedOut(tokens);
});
