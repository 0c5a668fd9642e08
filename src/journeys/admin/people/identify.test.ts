import { expect, test } from 'vitest';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { signedInAdmin } from '@/testing/steps/admin';

const portico = useHarness();

test('an id that Portico did not make finds its account and its events, in its own tenant only', async () => {
  const [{ api, tenant }, stranger] = [await signedInAdmin(portico), await signedInAdmin(portico)];
  const userId = 'buyer-seed-001';
  const { db, clock } = portico.services;
  await db.user.create({ data: { id: userId, tenantId: tenant.id, role: 'BUYER', createdAt: clock.now() } });
  await api.people.unlock.mutate({ userId });

  expect((await api.people.list.query({ search: userId })).data.items).toMatchObject([{ id: userId }]);
  expect((await api.audit.list.query({ person: ` ${userId}` })).data.items).toMatchObject([
    { action: 'ACCOUNT_UNLOCKED', userId },
  ]);
  expect(await outcomeOf(stranger.api.audit.list.query({ person: userId }))).toBe('INVALID_INPUT');
});
