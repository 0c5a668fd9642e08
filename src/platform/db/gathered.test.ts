import { expect, test } from 'vitest';
import { useHarness } from '@/testing/harness/harness';
import { gathered, gatheredRead } from './gathered';

const portico = useHarness();
const read = gatheredRead(
  `SELECT key, cardinality($1::text[]) AS among FROM unnest($1::text[]) AS key WHERE key <> 'missing'`,
  (rows) => rows.map((row) => [row.key, row.among]),
);

test('reads of one turn share a query, and a later one joins none that was sent', async () => {
  const together = ['a', 'b', 'a', 'missing'].map((key) => read(portico.services, key));
  await new Promise(setImmediate);
  const later = read(portico.services, 'c');
  expect(await Promise.all([...together, later])).toEqual([3, 3, 3, undefined, 1]);
});

test("a key that PostgreSQL refuses fails nobody else's read", async () => {
  const found = await Promise.all(['a\0', 'b'].map((key) => read(portico.services, key)));
  expect(found).toEqual([undefined, 1]);
});

/** Each batch stays on its way until the test answers it. */
function held() {
  const sent = [];
  const ask = gathered((_, keys) => new Promise((answer, fail) => sent.push({ keys, answer, fail })));
  return { sent, ask: (key: string) => ask(portico.services, key) };
}

test('a query that hangs or fails takes no later key with it', async () => {
  const { sent, ask } = held();
  const first = ask('a');
  await expect.poll(() => sent.length).toBe(1);
  const later = [ask('a'), ask('b')];
  await expect.poll(() => sent.map(({ keys }) => keys)).toEqual([['a'], ['a', 'b']]);
  sent[1].answer('fresh');
  expect(await Promise.all(later)).toEqual(['fresh', 'fresh']);
  sent[0].fail(new Error('lost'));
  await expect(first).rejects.toThrow('lost');
});

test('a burst goes out whole, in a few batches, and each key gets the answer of its own', async () => {
  const { sent, ask } = held();
  const keys = Array.from({ length: 100 }, (_, index) => `key-${index}`);
  const answers = keys.map(ask);
  await expect.poll(() => sent.flatMap((batch) => batch.keys)).toEqual(keys);
  expect(sent).toHaveLength(3);
  for (const batch of sent) batch.answer(batch.keys);
  for (const [index, key] of keys.entries()) expect(await answers[index]).toContain(key);
});
