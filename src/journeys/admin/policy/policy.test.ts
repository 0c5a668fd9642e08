import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '@/platform/clock';
import { totpCode } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { signedInAdmin } from '@/testing/steps/admin';
import { challengeFor, isSignedIn } from '@/testing/steps/sign-in';

const portico = useHarness();

async function arrange(userOptions, tenantOptions) {
  const { tenant, admin, api } = await signedInAdmin(portico, tenantOptions);
  const user = await portico.user({ tenant, ...userOptions });
  // A fresh sign-in each time, since a policy may have ended the admin's own session.
  const set = async (changes) => (await portico.signIn(admin)).trpc.admin.policy.update.mutate(changes);
  return { tenant, api, user, set };
}

async function remembered(user) {
  const client = portico.client();
  await client.trpc.auth.login.mutate({ ...user.login, rememberMe: true });
  return client;
}

async function trusted(user) {
  const client = portico.client();
  const { temporaryToken } = await challengeFor(client, user);
  await client.trpc.auth.verify2FALogin.mutate({
    temporaryToken,
    code: totpCode(user.totpSecret),
    trustDevice: true,
  });
  return async () => !('requiresTwoFactor' in (await client.trpc.auth.login.mutate(user.login)).data);
}

describe('takes effect:', () => {
  test('the second-factor policy and the allowed factors', async () => {
    const { api, user } = await arrange();
    const browser = await portico.signIn(user);
    await api.policy.update.mutate({ secondFactor: 'email', allowedFactors: ['PASSKEY'] });
    expect((await challengeFor(portico.client(), user)).challengeType).toBe('EMAIL');
    expect(await outcomeOf(browser.trpc.account.beginTotpSetup.mutate())).toBe('FORBIDDEN');
    await api.policy.update.mutate({ secondFactor: 'required' });
    expect(await challengeFor(portico.client(), user)).toMatchObject({ challengeType: 'PASSKEY' });
  });

  test('a shorter session, on open ones too, and in this tenant only', async () => {
    const { user, set } = await arrange();
    const [open, kept] = [await portico.signIn(user), await remembered(user)];
    const elsewhere = await portico.signIn(await portico.user());
    await set({ sessionMinutes: 30 });
    const later = await portico.signIn(user);
    const states = () => Promise.all([open, later, kept, elsewhere].map((client) => isSignedIn(client)));
    portico.advance(29 * MINUTE);
    expect(await states()).toEqual([true, true, true, true]);
    portico.advance(MINUTE);
    expect(await states()).toEqual([false, false, true, true]);
  });

  test('the idle timeout, which brings no session back when it grows', async () => {
    const { user, set } = await arrange();
    const idle = await portico.signIn(user);
    await set({ sessionIdleMinutes: 10 });
    portico.advance(10 * MINUTE);
    expect(await isSignedIn(idle)).toBe(false);
    await set({ sessionIdleMinutes: 600 });
    expect(await isSignedIn(idle)).toBe(false);
  });

  test('"remember me", shortened or turned off', async () => {
    const { user, set } = await arrange();
    const first = await remembered(user);
    await set({ rememberMeDays: 2 });
    portico.advance(2 * DAY - HOUR);
    expect(await isSignedIn(first)).toBe(true);
    const second = await remembered(user);
    portico.advance(HOUR);
    expect(await isSignedIn(first)).toBe(false);
    await set({ rememberMeDays: 0 });
    expect(await isSignedIn(second)).toBe(true);
    portico.advance(5 * HOUR);
    expect(await isSignedIn(second)).toBe(false);
  });

  test.each([
    [{ deviceTrust: false }, { deviceTrust: true }],
    [{ deviceTrustDays: 1 }, { deviceTrustDays: 30 }],
  ])('%j on trust already given, which %j does not restore', async (stricter, looser) => {
    const { user, set } = await arrange({ withTotp: true });
    const skipsSecondStep = await trusted(user);
    portico.advance(DAY);
    expect(await skipsSecondStep()).toBe(true);
    await set(stricter);
    expect(await skipsSecondStep()).toBe(false);
    await set(looser);
    expect(await skipsSecondStep()).toBe(false);
  });

  test('the roles, the default language and the phone region', async () => {
    const { api, user } = await arrange({ phone: '+819012345678' }, { phoneRegion: null });
    const { data } = await api.policy.update.mutate({
      roles: ['buyer', ' Key account ', 'BUYER'],
      defaultRole: 'key account',
      defaultLocale: 'vi',
      phoneRegion: 'jp',
    });
    expect(data.roles).toEqual(['BUYER', 'KEY_ACCOUNT', 'ADMIN']);
    expect((await api.people.invite.mutate({ email: 'moi@example.com' })).data.role).toBe('KEY_ACCOUNT');
    expect((await portico.inbox('moi@example.com'))[0].subject).toMatch(/mời/);
    const login = { ...user.login, email: undefined, phone: '090-1234-5678' };
    expect(await outcomeOf(portico.client().trpc.auth.login.mutate(login))).toBe('OK');
  });
});

test.each([
  [{ roles: ['SELLER'], defaultRole: 'SELLER' }, 'roles', 'BUYER is still held by one person'],
  [{ roles: ['BUYER', 'a,b'] }, 'roles', 'starts with a letter'],
  [{ defaultRole: 'admin' }, 'defaultRole', 'cannot be ADMIN'],
  [{ defaultRole: 'KING' }, 'defaultRole', 'must be in the list'],
  [{ secondFactor: 'required', allowedFactors: [] }, 'allowedFactors', 'at least one factor'],
  [{ phoneRegion: 'XX' }, 'phoneRegion', 'country code'],
  [{ sessionIdleMinutes: 0 }, 'sessionIdleMinutes', 'below the minimum'],
  [{ auditRetentionDays: 29 }, 'auditRetentionDays', 'below the minimum'],
  [{ suspendedAt: null }, 'input', 'not valid'],
])('%j is refused, and nothing else is saved', async (changes, field, words) => {
  const { api } = await arrange();
  const before = await api.policy.get.query();
  const error = await api.policy.update.mutate({ selfSignUp: false, ...changes }).catch((thrown) => thrown);
  expect(error.data.fieldErrors[field]).toContain(words);
  expect(await api.policy.get.query()).toEqual(before);
});

test('a number from an earlier region is found by a reset and by an admin, as at sign-in', async () => {
  const { api, tenant, user } = await arrange({ phone: '+819012345678' }, { phoneRegion: 'JP' });
  await portico.services.db.user.update({ where: { id: user.id }, data: { phoneVerified: true } });
  await api.policy.update.mutate({ phoneRegion: 'VN' });
  const phone = '090-1234-5678';
  await portico.client().trpc.recovery.requestResetBySms.mutate({ phone, tenant: tenant.slug });
  expect(await portico.inbox('+819012345678')).toMatchObject([
    { text: expect.stringContaining('/auth/reset-password') },
  ]);
  for (const query of [{ search: phone }, { phone }])
    expect((await api.people.list.query(query)).data.items).toMatchObject([{ id: user.id }]);
});

test('a role cannot be removed and given at once', async () => {
  const { api, user } = await arrange();
  const outcomes = await Promise.all([
    outcomeOf(api.policy.update.mutate({ roles: ['BUYER'] })),
    outcomeOf(api.people.changeRole.mutate({ userId: user.id, role: 'AGENT' })),
  ]);
  expect(outcomes.sort()).toEqual(['INVALID_INPUT', 'OK']);
});

test('the log holds what changed, and nothing for a save without changes', async () => {
  const { api, tenant } = await arrange();
  const { deployment: _, ...policy } = (await api.policy.get.query()).data;
  await api.policy.update.mutate(policy);
  await api.policy.update.mutate({ ...policy, selfSignUp: false, auditRetentionDays: 90 });
  const events = await portico.events({ tenantId: tenant.id, action: 'POLICY_UPDATED' });
  expect(events.map(({ details }) => details)).toEqual([{ selfSignUp: false, auditRetentionDays: 90 }]);
});

test('SMS that can reach no country is not a factor that people could set up', async () => {
  const { api } = await arrange({}, { phoneRegion: null });
  const update = (changes) => outcomeOf(api.policy.update.mutate(changes));
  const onlySms = { secondFactor: 'required', allowedFactors: ['SMS'] };
  expect(await update(onlySms)).toBe('INVALID_INPUT');
  expect(await update({ ...onlySms, phoneRegion: 'VN' })).toBe('OK');
  expect(await update({ phoneRegion: null })).toBe('INVALID_INPUT');
});
