import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openClaims } from '@/features/sessions/cookie';
import { closeLapsedImpersonations } from '@/features/sessions/lapsed-impersonations';
import { findLiveSession } from '@/features/sessions/live-session';
import { MINUTE } from '@/platform/clock';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { makeDomain } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { besideOlderRelease } from '@/testing/harness/older-release';
import { signedInAdmin } from '@/testing/steps/admin';
import { handOff, handoffToken, isSignedIn, SESSION_COOKIE } from '@/testing/steps/sign-in';
import { appRouter } from '@/trpc/router';

const portico = useHarness();
const REFUSAL = 'while you view the portal as someone else';

async function scene(options = {}) {
  const owner = await signedInAdmin(portico, { withDomain: true, impersonation: true, ...options });
  const customer = await portico.user({ tenant: owner.tenant, withTotp: true, name: 'Customer' });
  const start = (userId = customer.id, client = owner.client, reason = ' Ticket 42 ') =>
    client.trpc.admin.impersonation.start.mutate({ userId, reason });
  const who = async () => (await owner.client.trpc.auth.getSession.query()).data.user.id;
  return { ...owner, customer, host: owner.tenant.hostname, start, who };
}

async function impersonating(options = {}) {
  const made = await scene(options);
  const colleague = await portico.user({ tenant: made.tenant, role: 'ADMIN' });
  const other = (await portico.signIn(colleague)).trpc.admin;
  await made.start();
  await handOff(made.client, made.host);
  expect(await isSignedIn(made.client, made.host)).toBe(true);
  return { ...made, other };
}

test('it begins at the home app, as the customer would', async () => {
  const { api, host, start } = await scene();
  await api.apps.create.mutate({ name: 'Billing', kind: 'proxy', url: `${host}/billing`, home: true });
  expect(new URL((await start()).data.redirectTo).searchParams.get('return')).toBe('/client-portal');
});

test('an admin sees every host as the customer, is named as the actor, and comes back', async () => {
  const { client, tenant, admin, customer, host, who } = await impersonating();
  const second = await makeDomain(portico.services, tenant);
  await handOff(client, second);
  for (const trpc of [client.trpc, client.trpcOn(host), client.trpcOn(second)]) {
    expect((await trpc.auth.getSession.query()).data).toMatchObject({
      user: { id: customer.id },
      actor: { id: admin.id, name: 'Test User' },
    });
  }
  const claims = await openClaims(portico.services.config, client.cookies(host).get(SESSION_COOKIE));
  expect(claims).toMatchObject({ sub: customer.id, act: { sub: admin.id } });
  expect((await findLiveSession(portico.services, claims.sid)).authenticatedAt).toEqual(new Date(0));
  expect(await outcomeOf(client.trpc.admin.people.list.query())).toBe('FORBIDDEN');

  const { data } = await client.trpcOn(second).auth.endImpersonation.mutate();
  expect(data.redirectTo).toBe(`${client.origin}/admin/people/${customer.id}`);
  expect([await who(), await isSignedIn(client, host)]).toEqual([admin.id, false]);
  await client.trpc.auth.endImpersonation.mutate();
  expect(await who()).toBe(admin.id);
});

test("every event names both people, and none is the customer's own sign-in", async () => {
  const { client, admin, customer, host, start } = await scene();
  const own = await portico.signIn(customer);
  const { db } = portico.services;
  const where = { userId: customer.id };
  const traces = async () => [
    await db.user.findUnique({ where: { id: customer.id } }),
    await db.knownDevice.findMany({ where }),
    await db.trustedDevice.count({ where }),
    await db.lockout.count(),
    await portico.inbox(customer.email),
    (await own.trpc.account.getSessions.query()).data.length,
  ];
  const [before, { length: earlier }] = [await traces(), await portico.events(where)];
  await start();
  const ott = await handoffToken(client, host);
  const exchange = () => outcomeOf(client.trpcOn(host).portalDomain.createSession.mutate({ ott }));
  expect([await exchange(), await exchange()]).toEqual(['OK', 'OTT_INVALID']);
  expect(await traces()).toEqual(before);
  await client.trpc.auth.logout.mutate();

  const events = (await portico.events(where)).slice(earlier);
  expect(events.map(({ action }) => action)).toEqual([
    'IMPERSONATION_STARTED',
    'portal_domain.ott_issued',
    'portal_domain.ott_consumed',
    'portal_domain.ott_failed',
    'IMPERSONATION_ENDED',
  ]);
  expect(new Set(events.map(({ actor }) => actor))).toEqual(new Set([`user:${admin.id}`]));
  expect(events[0].details).toMatchObject({ justification: 'Ticket 42' });
  expect((await own.trpc.account.getActivity.query()).data).toContainEqual(
    expect.objectContaining({ action: 'IMPERSONATION_STARTED', ipAddress: null }),
  );
});

test('the reason is kept without contacts, and only in the audit log', async () => {
  const { client, tenant, customer, start } = await scene();
  const { log, telemetry } = portico.services;
  const [logged, tracked] = [vi.spyOn(log, 'info'), vi.spyOn(telemetry, 'track')];
  await start(customer.id, client, `Ticket 42 from ${customer.email} on +84901234567`);
  expect(await portico.events({ tenantId: tenant.id, action: 'IMPERSONATION_STARTED' })).toMatchObject([
    { details: { justification: 'Ticket 42 from [email] on [phone]' } },
  ]);
  // Webhooks get the same event as telemetry.
  for (const spy of [logged, tracked]) {
    const told = JSON.stringify(spy.mock.calls);
    spy.mockRestore();
    expect(told).toContain('IMPERSONATION_STARTED');
    expect(told).not.toContain('Ticket');
  }
});

test('the policy starts off', async () => {
  const { api, start } = await scene({ impersonation: undefined });
  await expect(start()).rejects.toThrow('Impersonation is off');
  await api.policy.update.mutate({ impersonation: true });
  expect(await outcomeOf(start())).toBe('OK');
});

test("it takes a reason, an enabled customer, and an admin's recent sign-in in a browser", async () => {
  const { api, client, tenant, admin, customer, start } = await scene();
  const colleague = await portico.user({ tenant, role: 'ADMIN' });
  for (const { id } of [admin, colleague]) await expect(start(id)).rejects.toThrow('as an admin');
  const disabled = await portico.user({ tenant });
  await api.people.disable.mutate({ userId: disabled.id });
  await expect(start(disabled.id)).rejects.toThrow('is disabled');
  expect(await outcomeOf(start((await portico.user()).id))).toBe('NOT_FOUND');
  expect(await outcomeOf(start(customer.id, client, '  '))).toBe('INVALID_INPUT');

  const { key } = (await api.apiKeys.create.mutate({ name: 'Key', access: 'write' })).data;
  const { tokens } = await (await portico.client().post('/auth/login', admin.login)).json();
  const [program, app] = [key, tokens.accessToken].map((bearer) =>
    portico.client({ authorization: `Bearer ${bearer}` }),
  );
  expect(await outcomeOf(start(customer.id, program))).toBe('FORBIDDEN');
  await app.trpc.account.reauthenticate.mutate({ password: admin.password });
  await expect(start(customer.id, app)).rejects.toThrow('with a browser');
  expect(await besideOlderRelease(portico.databaseUrl, () => outcomeOf(start()))).toBe('CONFLICT');
  portico.advance(10 * MINUTE);
  expect(await outcomeOf(start())).toBe('REAUTHENTICATION_REQUIRED');
  expect(await portico.services.db.session.count({ where: { actorId: admin.id } })).toBe(0);
});

test("it lasts an hour, and keeps the admin's own session from idling meanwhile", async () => {
  const { client, admin, host, who } = await impersonating({ sessionIdleMinutes: 30 });
  for (const minutes of [20, 20, 19]) {
    portico.advance(minutes * MINUTE);
    expect(await isSignedIn(client, host)).toBe(true);
  }
  portico.advance(MINUTE);
  expect([await isSignedIn(client, host), await who()]).toEqual([false, admin.id]);
});

test.each([
  ["the admin's own session", ({ other, admin }) => other.people.endSessions.mutate({ userId: admin.id })],
  [
    'their demotion',
    ({ other, admin }) => other.people.changeRole.mutate({ userId: admin.id, role: 'BUYER' }),
  ],
  ['their disabling', ({ other, admin }) => other.people.disable.mutate({ userId: admin.id })],
  ['the policy', ({ other }) => other.policy.update.mutate({ impersonation: false })],
])('it ends for good with %s', async (_cause, end) => {
  const made = await impersonating();
  await end(made);
  await made.other.policy.update.mutate({ impersonation: true });
  expect(await isSignedIn(made.client, made.host)).toBe(false);
  expect(await portico.events({ userId: made.customer.id, action: 'IMPERSONATION_ENDED' })).toMatchObject([
    { details: { actorId: made.admin.id } },
  ]);
});

test.each([
  ['its hour is over', () => portico.advance(60 * MINUTE), 'lapsed'],
  ['everyone is signed out', ({ other }) => other.people.endEveryonesSessions.mutate(), 'lapsed'],
  [
    'the customer is signed out',
    ({ other, customer }) => other.people.endSessions.mutate({ userId: customer.id }),
    'lapsed',
  ],
  ['the admin is deleted', ({ other, admin }) => other.people.delete.mutate({ userId: admin.id }), 'lapsed'],
  ['the admin leaves', ({ client }) => client.trpc.auth.endImpersonation.mutate(), 'left'],
])('its end is recorded once when %s', async (_cause, end, reason) => {
  const made = await impersonating();
  const ends = async () => {
    await Promise.all([1, 2].map(() => closeLapsedImpersonations(portico.services)));
    return portico.events({ userId: made.customer.id, action: 'IMPERSONATION_ENDED' });
  };
  expect(await ends()).toEqual([]);
  await end(made);
  const actorId = made.admin.id;
  expect(await ends()).toMatchObject([{ actor: `user:${actorId}`, details: { reason, actorId } }]);
});

test.each([
  ['the admin has no session', (db, { admin }) => db.session.deleteMany({ where: { userId: admin.id } })],
  [
    'the admin is none',
    (db, { admin }) => db.user.update({ where: { id: admin.id }, data: { role: 'BUYER' } }),
  ],
  [
    'the policy is off',
    (db, { tenant }) => db.tenant.update({ where: { id: tenant.id }, data: { impersonation: false } }),
  ],
])('the check itself refuses it once %s', async (_cause, change) => {
  const made = await impersonating();
  await change(portico.services.db, made);
  expect(await isSignedIn(made.client, made.host)).toBe(false);
});

test('every mutation refuses an impersonator, but for the ways in and out', async () => {
  const { client, host } = await impersonating();
  const allowed = ['auth.endImpersonation', 'auth.logout', 'portalDomain.createSession'];
  const mutations = Object.entries(appRouter._def.procedures)
    .filter(([path, { _def }]) => _def.type !== 'query' && !allowed.includes(path))
    .map(([path]) => path);
  expect(mutations).toEqual(
    expect.arrayContaining(['account.reauthenticate', 'account.delete', 'auth.login']),
  );
  for (const trpc of [client.trpc, client.trpcOn(host)]) {
    for (const path of mutations) {
      const procedure = path.split('.').reduce((router, name) => router[name], trpc);
      expect.soft(await procedure.mutate({}).catch(({ message }) => message), path).toContain(REFUSAL);
    }
  }
});

test('every route that is not a read refuses an impersonator, but for the handoff', async () => {
  const { client } = await impersonating();
  const app = join(PACKAGE_ROOT, 'src/app');
  // The walk above covers tRPC, and REST takes no cookie. Auth.js's route needs Next, and only reads.
  const elsewhere = /^\/api\/(trpc|v1\/\[|auth\/session$|client-portal\/domain-session$)/;
  const walked = [];
  for (const file of readdirSync(app, { recursive: true }).filter((name) => name.endsWith('/route.ts'))) {
    const path = `/${dirname(file)}`;
    if (elsewhere.test(path)) continue;
    const handlers = await import(/* @vite-ignore */ join(app, file));
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE'].filter((name) => name in handlers)) {
      const reply = await client.fetch(path, {
        method,
        headers: { 'content-type': 'application/json' },
        body: '{}',
      });
      expect.soft(await reply.text(), `${method} ${path}`).toContain(REFUSAL);
      walked.push(path);
    }
  }
  expect(walked).toEqual(expect.arrayContaining(['/auth/token', '/api/auth/get-started/login']));
}, 120_000);
