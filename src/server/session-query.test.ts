import { expect, test } from 'vitest';
import { useHarness } from '@/testing/harness';

const portico = useHarness();
const PATH = '/api/trpc/auth.getSession';

const seen = async (response) => [
  response.status,
  [...response.headers.keys()].filter((name) => !/^(content-length|transfer-encoding)$/.test(name)),
  await response.json(),
];

test.each([
  ['signed in', true, {}, 200],
  ['anonymous', false, {}, 401],
  ['from a foreign origin', true, { origin: 'http://other.localhost' }, 403],
])('the outer server answers as the route does: %s', async (_, signedIn, headers, status) => {
  const client = signedIn ? await portico.signIn(await portico.user()) : portico.client();
  const direct = await seen(await client.fetch(PATH, { headers }));
  expect(direct[0]).toBe(status);
  expect(direct).toEqual(await seen(await client.post(PATH, {}, headers)));
});
