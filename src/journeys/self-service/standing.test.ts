import { expect, test } from 'vitest';
import { keyOf } from '@/features/accounts/accounts';
import { listSessions } from '@/features/sessions/list';
import { MINUTE } from '@/platform/clock';
import { useHarness } from '@/testing/harness/harness';
import { standingOf } from './standing';

const portico = useHarness();

test("the dashboard counts only the person's own sessions and devices, while they last", async () => {
  const { services } = portico;
  const [user, other] = [await portico.user({ withTotp: true }), await portico.user()];
  const { tenant } = user.account;
  const key = keyOf(user.account);
  await portico.signIn(other);
  await portico.signIn(user);
  const now = services.clock.now();
  const device = { tokenHash: 'hash', deviceFingerprint: 'app/', deviceName: 'App', ipAddress: '192.0.2.1' };
  const times = { createdAt: now, lastUsedAt: now, expiresAt: new Date(now.getTime() + MINUTE) };
  await services.db.trustedDevice.create({ data: { ...key, ...device, ...times } });
  expect(await standingOf(services, tenant, key)).toEqual({
    createdAt: user.account.createdAt,
    kycStatus: 'NONE',
    enrolled: ['TOTP'],
    backupCodesLeft: user.backupCodes.length,
    sessions: 1,
    devices: 1,
  });

  portico.advance(tenant.sessionIdleMinutes * MINUTE);
  expect(await listSessions(services, user.account)).toEqual([]);
  expect(await standingOf(services, tenant, key)).toMatchObject({ sessions: 0, devices: 0 });
  await expect(standingOf(services, { ...tenant, id: 'another' }, key)).rejects.toThrow('NOT_FOUND');
});

test('the dashboard counts no backup code whose secret is gone', async () => {
  const { account, backupCodes } = await portico.user({ withTotp: true });
  const { config } = portico.services;
  const left = async (oldBackupCodeSecrets) => {
    const rotated = { ...config, backupCodeSecret: 'another secret', oldBackupCodeSecrets };
    const standing = await standingOf(
      { ...portico.services, config: rotated },
      account.tenant,
      keyOf(account),
    );
    return standing.backupCodesLeft;
  };
  expect([await left([config.backupCodeSecret]), await left([])]).toEqual([backupCodes.length, 0]);
});
