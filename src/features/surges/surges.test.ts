import { Client } from 'pg';
import { afterEach, expect, test, vi } from 'vitest';
import { DAY, MINUTE } from '@/platform/clock';
import { PROOF_HEADER } from '@/platform/http/proof-of-work';
import { totpCode } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { FIREFOX, outcomeOf, race } from '@/testing/harness/http-client';
import { signedInAdmin } from '@/testing/steps/admin';
import { Applicant } from '@/testing/steps/get-started';
import { challengeFor, codeFor } from '@/testing/steps/sign-in';
import { startSurge } from '@/testing/steps/surges';
import { proofHeader } from '@/ui/api/proof-of-work';
import { addStrike } from './surges';

const portico = useHarness({ PASSWORD_HASH_CONCURRENCY: '1' });
const POLICY = { proofOfWork: true, surgeThreshold: 5 };
const REQUIRED = 'PROOF_OF_WORK_REQUIRED';

afterEach(() => vi.restoreAllMocks());

const junk = (tenant) => startSurge(() => portico.client(), tenant);
const logIn = (user, client = portico.client()) => outcomeOf(client.trpc.auth.login.mutate(user.login));

async function challengeOf(user, client = portico.client()) {
  return (await client.trpc.auth.login.mutate(user.login).catch((error) => error)).data.proofOfWork;
}

async function guarded(options = {}) {
  const tenant = await portico.tenant({ ...POLICY, ...options });
  return { tenant, user: await portico.user({ tenant }) };
}

async function statementsOf(work) {
  const spy = vi.spyOn(Client.prototype, 'query');
  await work();
  const statements = spy.mock.calls.map(([query]) => Object(query).text ?? query);
  spy.mockRestore();
  return statements.join('\n');
}

test('many addresses make a surge, which is told once, lasts while the junk does and ends by itself', async () => {
  const { tenant, admin, api } = await signedInAdmin(portico, POLICY);
  const user = await portico.user({ tenant });
  const mails = async () =>
    (await portico.inbox(admin.email)).filter(({ text }) => /proof of work/.test(text)).length;
  const one = portico.client();
  await startSurge(() => one, tenant);
  expect(await logIn(user)).toBe('OK');
  portico.advance(MINUTE);

  expect(await junk(tenant)).toEqual({ INVALID_CREDENTIALS: 5 });
  const startedAt = new Date();
  expect([await logIn(user), await logIn((await guarded()).user)]).toEqual([REQUIRED, 'OK']);
  for (let round = 0; round < 3; round++) {
    portico.advance(6 * MINUTE);
    expect(await junk(tenant)).toEqual({ [REQUIRED]: 5 });
  }
  expect((await api.overview.surge.query()).data).toMatchObject({ active: true, startedAt });
  portico.advance(10 * MINUTE);
  expect(await logIn(user)).toBe('OK');
  expect((await api.overview.surge.query()).data).toMatchObject({ active: false, startedAt });

  await junk(tenant);
  expect(await portico.events({ tenantId: tenant.id, action: 'SURGE_STARTED' })).toHaveLength(2);
  expect(await mails()).toBe(1);
  await api.policy.update.mutate({ proofOfWork: false });
  expect(await logIn(user)).toBe('OK');
  await api.policy.update.mutate({ proofOfWork: true });
  portico.advance(DAY);
  await junk(tenant);
  expect(await mails()).toBe(2);
});

test('a solution works once, for its own tenant, and in time', async () => {
  const [{ tenant, user }, other] = [await guarded(), await guarded()];
  await Promise.all([junk(tenant), junk(other.tenant)]);
  const challenge = await challengeOf(user);
  const proof = await proofHeader(challenge);
  const forged = [
    await proofHeader({ ...challenge, parameters: { ...challenge.parameters, cost: 1 } }),
    {
      [PROOF_HEADER]: btoa(
        JSON.stringify({ challenge, solution: { counter: 0, derivedKey: '00'.repeat(32) } }),
      ),
    },
    ...['?', btoa('null'), btoa('{"challenge":{}}')].map((text) => ({ [PROOF_HEADER]: text })),
  ];
  for (const headers of forged) expect(await logIn(user, portico.client(headers))).toBe(REQUIRED);
  expect(await logIn(other.user, portico.client(proof))).toBe(REQUIRED);
  expect(await race(8, () => portico.client(proof).trpc.auth.login.mutate(user.login))).toEqual({
    OK: 1,
    [REQUIRED]: 7,
  });

  const late = await proofHeader(await challengeOf(user));
  await portico.restart({ PASSWORD_HASH_CONCURRENCY: '1' });
  expect(await logIn(user, portico.client(proof))).toBe(REQUIRED);
  portico.advance(5 * MINUTE + 1000);
  expect(await logIn(user, portico.client(late))).toBe(REQUIRED);
});

test('customers who solve keep no surge going', async () => {
  const { tenant, user } = await guarded({ surgeThreshold: 2 });
  await junk(tenant);
  portico.advance(9 * MINUTE);
  for (const client of [portico.client(), portico.client()]) {
    Object.assign(client.headers, await proofHeader(await challengeOf(user, client)));
    expect(await logIn(user, client)).toBe('OK');
  }
  portico.advance(MINUTE);
  expect(await logIn(user)).toBe('OK');
});

test('code requests make a surge too, and then no door hashes, sends or writes without a solution', async () => {
  const { tenant, user } = await guarded({ emailCodeSignIn: true });
  const [owner, newcomer] = [new Applicant(portico, tenant, user.email), new Applicant(portico, tenant)];
  await owner.post('verify-code', { email: user.email, code: await owner.askForCode() });
  const verified = await newcomer.post('verify-code', {
    email: newcomer.email,
    code: await newcomer.askForCode(),
  });
  for (let count = 0; count < 3; count++) await new Applicant(portico, tenant).askForCode();

  const hashing = vi.spyOn(portico.services.hashing, 'run');
  const client = portico.client();
  const { email, password } = user.login;
  const statements = await statementsOf(async () => {
    const { auth, recovery } = client.trpc;
    expect([
      await logIn(user),
      await outcomeOf(auth.requestLoginCode.mutate({ email, tenant: tenant.slug })),
      await outcomeOf(recovery.requestPasswordReset.mutate({ email, tenant: tenant.slug })),
      await outcomeOf(recovery.requestResetBySms.mutate({ phone: '0912345678', tenant: tenant.slug })),
      (await (await client.post('/auth/login', user.login)).json()).code,
      (await newcomer.post('send-code', { email })).body.code,
    ]).toEqual(Array(6).fill(REQUIRED));
  });
  expect(statements).toMatch(/surges/);
  expect(statements).not.toMatch(/\b(INSERT|UPDATE|DELETE|add_job|users)\b/);
  newcomer.sessionToken = String(verified.body.sessionToken);
  for (const route of ['complete-account', 'signup-with-eligibility'])
    expect(await newcomer.signUp({}, route)).toMatchObject({ status: 428, body: { code: REQUIRED } });
  // More often than this route's own limit allows.
  for (let count = 0; count < 5; count++) await owner.post('login', { password });
  const { status, body } = await owner.post('login', { password });
  expect(status).toBe(428);
  expect(hashing).not.toHaveBeenCalled();

  Object.assign(owner.client.headers, await proofHeader(Object(body.proofOfWork)));
  expect((await owner.post('login', { password })).status).toBe(200);
});

test('wrong sign-in codes make a surge, in which a guess without a solution is not counted', async () => {
  const { tenant, user } = await guarded({ emailCodeSignIn: true });
  const client = portico.client();
  const right = await codeFor(portico, client, { tenant: tenant.slug, email: user.email });
  portico.advance(MINUTE);
  const guess = (email) => portico.client().trpc.auth.codeLogin.mutate({ ...right, email, code: '12345x' });
  expect(await race(5, () => guess('nobody@example.com'))).toEqual({ CODE_INVALID: 5 });
  expect(await race(12, () => guess(user.email))).toEqual({ [REQUIRED]: 12 });
  Object.assign(client.headers, await proofHeader(await challengeOf(user, client)));
  expect(await outcomeOf(client.trpc.auth.codeLogin.mutate(right))).toBe('OK');
});

test('a trusted device is spared, for its own account only', async () => {
  const { tenant, user: neighbour } = await guarded();
  const user = await portico.user({ tenant, withTotp: true });
  const client = portico.client();
  const { temporaryToken } = await challengeFor(client, user);
  const code = totpCode(user.totpSecret);
  const { data } = await client.trpc.auth.verify2FALogin.mutate({ temporaryToken, code, trustDevice: true });
  const byToken = { login: { ...user.login, trustedDeviceToken: data.trustedDeviceToken } };
  await junk(tenant);
  expect([await logIn(user, client), await logIn(byToken)]).toEqual(['OK', 'OK']);
  expect(await logIn(neighbour, client)).toBe(REQUIRED);
  expect(await logIn(byToken, portico.client({ 'user-agent': FIREFOX }))).toBe(REQUIRED);
});

test('a guess that was queued before the surge is neither hashed nor counted', async () => {
  const { tenant, user } = await guarded({ surgeThreshold: 1 });
  const { services } = portico;
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  const turns = [1, 2, 3].map(() => services.hashing.run(() => held));
  const hashing = vi.spyOn(services.hashing, 'run');
  const queued = logIn(user);
  await expect.poll(() => hashing.mock.calls.length, { timeout: 20_000 }).toBe(1);
  await addStrike(services, Object({ address: '203.0.113.7' }), tenant);
  release();
  await Promise.all(turns);
  expect(await queued).toBe(REQUIRED);
  expect(await portico.events({ userId: user.id, action: 'LOGIN_FAILED' })).toEqual([]);
});

test('with both policies off, no sign-in reads or writes their tables', async () => {
  const { tenant, user } = await guarded({ proofOfWork: false });
  const statements = await statementsOf(async () => {
    await junk(tenant);
    expect(await logIn(user)).toBe('OK');
  });
  expect(statements).toMatch(/lockouts/);
  expect(statements).not.toMatch(/surges|surge_strikes|sign_in_habits/);
});
