import perfHooks from 'node:perf_hooks';
import { PassThrough } from 'node:stream';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createTurns, MAX_WAITING } from './turns';

let utilization = 1;

beforeEach(() => {
  utilization = 1;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  vi.spyOn(perfHooks.performance, 'eventLoopUtilization').mockImplementation(() => ({
    idle: 0,
    active: 0,
    utilization,
  }));
});
afterEach(() => vi.useRealTimers());

const pass = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);
const lasting = (milliseconds: number) => new Promise<void>((resolve) => setTimeout(resolve, milliseconds));
const FOR_EVER = 1e9;

function setUp({ checking }: { checking: boolean }) {
  const turns = createTurns();
  const start = performance.now();
  const begun: Array<[caller: string, at: number]> = [];
  if (checking) void turns.check(() => lasting(FOR_EVER));
  const ask = (caller: string, length: number, reply = new PassThrough(), cost?) =>
    turns.take(
      caller,
      reply,
      () => {
        begun.push([caller, performance.now() - start]);
        return lasting(length);
      },
      cost,
    );
  return {
    turns,
    ask,
    callers: () => begun.map(([caller]) => caller),
    times: () => begun.map(([, at]) => at),
  };
}

test('beside checks, each turn is followed by a rest of its own length', async () => {
  const { ask, times } = setUp({ checking: true });
  for (const length of [10, 30, 10]) void ask('a', length);
  await pass(200);
  expect(times()).toEqual([0, 20, 80]);
});

test('without checks, four run at once and there is no rest', async () => {
  const { ask, times } = setUp({ checking: false });
  for (let count = 0; count < 6; count++) void ask('a', 11);
  await pass(200);
  expect(times()).toEqual([0, 0, 0, 0, 11, 11]);
});

test.each([
  { checking: false, expected: [...Array(16).fill(0), 11] },
  { checking: true, expected: [...Array(8).fill(0), 22] },
])(
  'moderate work runs sixteen at once, and eight beside checks: $checking',
  async ({ checking, expected }) => {
    const { ask, times } = setUp({ checking });
    for (const _ of expected) void ask('a', 11, undefined, 'moderate');
    await pass(200);
    expect(times()).toEqual(expected);
  },
);

test('a rest is cut short when checks leave the thread idle', async () => {
  const { turns, ask, times } = setUp({ checking: false });
  void turns.check(() => lasting(25));
  void ask('a', 30);
  void ask('a', 30);
  await pass(33);
  expect(times()).toEqual([0]);
  utilization = 0.1;
  await pass(1);
  expect(times()).toEqual([0, 34]);
});

test('work that hangs or fails gives up its turn', async () => {
  const { turns, ask, times } = setUp({ checking: true });
  await expect(turns.take('a', new PassThrough(), () => Promise.reject(new Error('broken')))).rejects.toThrow(
    'broken',
  );
  void ask('a', FOR_EVER);
  void ask('b', 1);
  await pass(200);
  expect(times()).toEqual([0, 80]);
});

test('callers take turns in rotation', async () => {
  const { ask, callers } = setUp({ checking: true });
  for (const caller of 'aaaabbc') void ask(caller, 1);
  await pass(200);
  expect(callers().join('')).toBe('aabcaba');
});

test('nothing is done for a client that has gone', async () => {
  const { ask, callers } = setUp({ checking: true });
  const [leaving, gone] = [new PassThrough(), new PassThrough().destroy()];
  void ask('first', 10);
  const dropped = [ask('leaving', 1, leaving), ask('gone', 1, gone)];
  void ask('last', 1);
  leaving.destroy();
  await Promise.all(dropped);
  await pass(200);
  expect(callers()).toEqual(['first', 'last']);
});

test('a full queue turns away the caller with the most waiting, and not the newcomer', async () => {
  const { ask, callers } = setUp({ checking: true });
  const refused: unknown[] = [];
  for (let count = 0; count <= MAX_WAITING; count++) ask('flood', 1).catch((error) => refused.push(error));
  await pass(0);
  expect(refused).toEqual([]);
  void ask('newcomer', 1);
  await pass(5);
  expect(refused).toMatchObject([{ appCode: 'UNAVAILABLE' }]);
  expect(callers()).toEqual(['flood', 'flood', 'newcomer']);
});
