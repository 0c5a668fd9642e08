import pLimit, { type LimitFunction } from 'p-limit';
import type { Lock } from '../lockout';

const queues = new Map<string, { turns: LimitFunction; guesses: number }>();

/**
 * A guess counts as wrong until it is judged, so more right ones at once than a lock allows would shut it.
 * Those beyond its allowance wait here for a verdict.
 */
export async function withinAllowance<T>(lock: Lock, judge: () => Promise<T>): Promise<T> {
  const key = `${lock.tenantId}:${lock.subject}`;
  const queue = queues.get(key) ?? { turns: pLimit(lock.allowance), guesses: 0 };
  queues.set(key, queue);
  queue.guesses++;
  try {
    return await queue.turns(judge);
  } finally {
    if (--queue.guesses === 0) queues.delete(key);
  }
}
