import { expect, test } from 'vitest';
import { createApiKey } from '@/features/api-keys/api-keys';
import { OPERATOR } from '@/features/audit/record';
import { useHarness } from '@/testing/harness/harness';
import { makeDirectory } from '@/testing/steps/directory';
import { makeOrganization } from '@/testing/steps/organizations';
import { tokenRows } from './token-rows';

const portico = useHarness();

test("tokens that are read together each come with their own tenant, field for field as Prisma's", async () => {
  const { services } = portico;
  const { db, clock } = services;
  const [one, other] = [await portico.tenant(), await portico.tenant()];
  await db.tenant.update({
    where: { id: one.id },
    data: { logoUpdatedAt: clock.now(), signUpFields: { date_at: 'x' } },
  });
  const input = { name: 'Sync', access: 'read', expiresInDays: 1 } as const;
  const keys = await Promise.all(
    [one, other, one].map(({ id }) => createApiKey(services, OPERATOR, id, input)),
  );
  const stored = keys.map(({ id }) => db.apiKey.findUnique({ where: { id }, include: { tenant: true } }));
  const { find } = tokenRows('api_keys');
  expect(await Promise.all(keys.map(({ key }) => find(services, key)))).toEqual(await Promise.all(stored));

  const { token, tokenId } = await makeDirectory(services, await makeOrganization(services, other));
  expect(await find(services, token)).toBeUndefined();
  expect(await tokenRows('directory_tokens').find(services, token)).toEqual({
    ...(await db.directoryToken.findUnique({ where: { id: tokenId } })),
    tenant: await db.tenant.findUnique({ where: { id: other.id } }),
  });
});

test('every time of these tables has a name by which it is read as one', async () => {
  const { rows } = await portico.services.pool.query(
    `SELECT column_name FROM information_schema.columns
     WHERE table_name IN ('tenants', 'api_keys', 'directory_tokens')
       AND (data_type LIKE 'timestamp%' OR data_type = 'date') <> (right(column_name, 3) = '_at')`,
  );
  expect(rows).toEqual([]);
});
