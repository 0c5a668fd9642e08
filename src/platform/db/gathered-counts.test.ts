import { expect, test } from 'vitest';
import { useHarness } from '@/testing/harness/harness';
import { MINUTE } from '../clock';
import { countGathered } from './gathered-counts';

const portico = useHarness();

/** Each gathers apart from the others, as an instance does. */
function counter() {
  const { pool } = portico.services;
  const own = { nameFor: (sql) => pool.nameFor(sql), query: (query) => pool.query(query) };
  return (key: string, period: number) => countGathered(own, { key, period });
}

test('uses of one turn get the numbers that they would have had alone, and a new period starts afresh', async () => {
  const add = counter();
  const numbers = async (keys) =>
    (await Promise.all([...keys].map((key) => add(key, key === 'a' ? MINUTE : 2 * MINUTE)))).map(
      ({ consumedPoints }) => consumedPoints,
    );
  expect(await numbers('abaa')).toEqual([1, 1, 2, 3]);
  portico.advance(MINUTE - 1);
  expect(await add('a', MINUTE)).toEqual({ consumedPoints: 4, msBeforeNext: 1 });
  portico.advance(1);
  expect(await numbers('baab')).toEqual([2, 1, 2, 3]);
});

test('instances that count the same keys in opposite orders give each number once', async () => {
  const keys = Array.from({ length: 200 }, (_, place) => `shared-${place}`);
  const instances = [0, 1, 2, 3, 4, 5].map(async (place) => {
    const add = counter();
    const counted = (place % 2 ? keys : keys.toReversed()).map(
      async (key) => `${key} ${(await add(key, MINUTE)).consumedPoints}`,
    );
    return Promise.all(counted);
  });
  const expected = keys.flatMap((key) => instances.map((_, place) => `${key} ${place + 1}`));
  expect(new Set((await Promise.all(instances)).flat())).toEqual(new Set(expected));
});

test('a limit lets exactly its number through, however its uses were counted', async () => {
  const { limits } = portico.services;
  const limit = { name: 'five', max: 5, seconds: 60 };
  await limits.count(limit, 'someone');
  const uses = await Promise.allSettled(
    Array.from({ length: 6 }, () => limits.countTogether(limit, 'someone')),
  );
  expect(uses.map((use) => use.status === 'rejected' && use.reason.details.retryAfterSeconds)).toEqual([
    false,
    false,
    false,
    false,
    60,
    60,
  ]);
  await expect(limits.check(limit, 'someone')).rejects.toMatchObject({ appCode: 'RATE_LIMITED' });
});
