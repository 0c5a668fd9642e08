import pLimit from 'p-limit';
import type { Config } from '../config/config';
import { AppError } from '../errors';
import { createPasswordHasher, type PasswordHasher } from './password-hasher';
import { createHashingThreads } from './threads';

export interface HashingQueue {
  /** Waits for a turn at the hasher, or refuses with `UNAVAILABLE` when too many are waiting. */
  run<T>(work: (hasher: PasswordHasher) => Promise<T>): Promise<T>;
  /** Whether half of the places are taken. */
  isCrowded(): boolean;
  close(): Promise<void>;
}

export function createHashingQueue({ rounds, concurrency, queueLength }: Config['hashing']): HashingQueue {
  const threads = createHashingThreads(concurrency);
  const hasher = createPasswordHasher(threads, rounds);
  // Two turns more than there are threads keep them busy while other turns wait on the database.
  const turns = pLimit(concurrency + 2);
  const length = () => turns.activeCount + turns.pendingCount;

  return {
    async run(work) {
      if (length() >= concurrency + queueLength) {
        throw new AppError('UNAVAILABLE', { reason: 'hashing_queue_full', retryAfterSeconds: 2 });
      }
      return turns(work, hasher);
    },
    isCrowded: () => length() >= (concurrency + queueLength) / 2,
    close: threads.close,
  };
}
