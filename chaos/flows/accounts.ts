import { LINK_TOKEN } from '@/testing/fleet/deliveries';
import { SENT_CODE, totpCode } from '@/testing/harness/fixtures';
import { awaitMessage, confirmRevoked, type Flow, signIn } from './steps';

export const rename: Flow = async (caller, scene) => {
  caller.ledger.liveSessions.push(await signIn(caller, scene));
  const name = `Renamed ${scene.userId}`;
  await caller.mutate('account.updateProfile', { name });
  caller.ledger.names.push({ userId: scene.userId, name });
};

export const signOut: Flow = async (caller, scene) => {
  const session = await signIn(caller, scene);
  await caller.must('/api/auth/verify');
  await caller.mutate('auth.logout');
  caller.ledger.events.push({ userId: scene.userId, action: 'LOGOUT' });
  await confirmRevoked(caller, session);
};

export const changePassword: Flow = async (caller, scene) => {
  const { userId, login } = scene;
  const elsewhere = await signIn(scene.browser(), scene);
  caller.ledger.liveSessions.push(await signIn(caller, scene));
  const password = `changed by ${userId}`;
  await caller.mutate('account.changePassword', { currentPassword: login.password, newPassword: password });
  caller.ledger.passwords.push({ userId, password });
  caller.ledger.events.push({ userId, action: 'PASSWORD_CHANGED' });
  caller.ledger.messages.push({ to: login.email, holding: /password was changed/i });
  await confirmRevoked(caller, elsewhere);
};

export const refresh: Flow = async (caller, { login }) => {
  const { body } = await caller.must<{ tokens: object }>('/auth/login', login);
  const renew = () => caller.must<{ tokens: { refreshToken: string } }>('/auth/refresh', body.tokens);
  const [one, other] = await Promise.all([renew(), renew()]);
  if (one.body.tokens.refreshToken !== other.body.tokens.refreshToken) {
    throw caller.wrong('two refreshes at once gave two successors');
  }
};

export const handOff: Flow = async (caller, scene) => {
  const onVanity = (path: string) => caller.client.urlOn(scene.tenant.hostname, path);
  caller.ledger.liveSessions.push(await signIn(caller, scene));
  const started = await caller.must(onVanity('/auth/client-portal/start'));
  const authorized = await caller.must(String(started.headers.get('location')));
  const ott = new URL(String(authorized.headers.get('location')), caller.client.origin).searchParams.get(
    'ott',
  );
  await caller.spend('handoff token', () =>
    caller.ask(onVanity('/api/client-portal/domain-session'), { ott }),
  );
  caller.ledger.events.push({ userId: scene.userId, action: 'portal_domain.ott_consumed' });
};

export const useBackupCode: Flow = async (caller, scene) => {
  await signIn(caller, scene);
  const { secret } = await caller.mutate<{ secret: string }>('account.beginTotpSetup');
  const { backupCodes } = await caller.mutate<{ backupCodes: string[] }>('account.confirmTotpSetup', {
    code: totpCode(secret),
  });
  await caller.spend('backup code', async () => {
    const { body } = await caller.must<{ challengeId: string }>('/auth/login', scene.login);
    return caller.ask('/auth/mfa/verify', { challengeId: body.challengeId, code: backupCodes[0] });
  });
  caller.ledger.events.push({ userId: scene.userId, action: 'BACKUP_CODE_USED' });
};

export const enrolSms: Flow = async (caller, scene) => {
  const { phone } = scene;
  await signIn(caller, scene);
  await caller.mutate('account.beginSmsSetup', { phone });
  const code = await awaitMessage(caller, scene, phone, SENT_CODE);
  await caller.spend('SMS code', () =>
    caller.ask('/api/trpc/account.confirmSmsSetup', { json: { phone, code } }),
  );
};

export const resetPassword: Flow = async (caller, scene) => {
  const { userId, login } = scene;
  const before = await signIn(scene.browser(), scene);
  await caller.mutate('recovery.requestPasswordReset', login);
  const token = await awaitMessage(caller, scene, login.email, LINK_TOKEN.reset);
  const password = `reset by ${userId}`;
  await caller.spend('reset link', () =>
    caller.ask('/api/trpc/recovery.resetPassword', { json: { token, password } }),
  );
  caller.ledger.passwords.push({ userId, password });
  await confirmRevoked(caller, before);
};

export const signUp: Flow = async (caller, scene) => {
  const { tenant, password } = scene.login;
  const email = `new-${scene.login.email}`;
  await caller.must('/api/auth/get-started/send-code', { tenant, email });
  const code = await awaitMessage(caller, scene, email, SENT_CODE);
  const { sessionToken } = await caller.spend('emailed code', () =>
    caller.ask<{ sessionToken: string }>('/api/auth/get-started/verify-code', { tenant, email, code }),
  );
  const details = { sessionToken, password, firstName: 'New', lastName: 'Customer' };
  const { body } = await caller.must<{ user: { id: string } }>(
    '/api/auth/get-started/complete-account',
    details,
  );
  caller.ledger.passwords.push({ userId: body.user.id, password });
  caller.ledger.liveSessions.push(caller.holdSession(body.user.id));
};
