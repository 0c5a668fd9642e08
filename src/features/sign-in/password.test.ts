import { expect, test } from 'vitest';
import { useHarness } from '@/testing/harness';

const portico = useHarness();

test('smoke', async () => {
  const user = await portico.user({ withTotp: true, tenant: await portico.tenant({ withDomain: true }) });
  const client = await portico.signIn(user);
  expect((await client.trpc.auth.getSession.query()).data.user.email).toBe(user.email);
  await portico.signIn(user);
  expect(await portico.inbox(user.email)).toHaveLength(1);
});
