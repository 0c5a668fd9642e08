import type { QueryConfig } from 'pg';
import { RateLimiterPostgres, type RateLimiterRes } from 'rate-limiter-flexible';
import type { Config } from './config/config';
import { keyedHash } from './crypto/tokens';
import type { DatabasePool } from './db/pool';
import { AppError } from './errors';

export interface Limit {
  name: string;
  max: number;
  seconds: number;
}

/** Subjects are hashed before they are stored. Refusals are `RATE_LIMITED`. */
export interface RateLimiter {
  /** Counts one use, and refuses those past the limit. */
  count(limit: Limit, subject: string): Promise<void>;
  /** Refuses when nothing is left, without counting. A cheap way out ahead of `count`, never a substitute. */
  check(limit: Limit, subject: string): Promise<void>;
  /** Takes a counted use back, for limits that are about failures. */
  refund(limit: Limit, subject: string): Promise<void>;
}

export function createRateLimiter(config: Config, pool: DatabasePool): RateLimiter {
  const store = new RateLimiterPostgres({
    // The library would name its statements also behind a pooler.
    storeClient: { query: (query: QueryConfig) => pool.query({ ...query, name: pool.nameFor(query.text) }) },
    storeType: 'client',
    tableName: 'rate_limits',
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: '',
    // Placeholders: each call brings its own limit.
    points: 1,
    duration: 1,
  });
  const keyFor = ({ name }: Limit, subject: string) => `${name}:${keyedHash(config, name, subject)}`;
  const refusal = ({ name }: Limit, { msBeforeNext }: RateLimiterRes) =>
    new AppError('RATE_LIMITED', { reason: name, retryAfterSeconds: Math.ceil(msBeforeNext / 1000) || 1 });

  return {
    async count(limit, subject) {
      const used = await store.penalty(keyFor(limit, subject), 1, { customDuration: limit.seconds });
      if (used.consumedPoints > limit.max) throw refusal(limit, used);
    },
    async check(limit, subject) {
      const used = await store.get(keyFor(limit, subject));
      if (used && used.consumedPoints >= limit.max) throw refusal(limit, used);
    },
    async refund(limit, subject) {
      await store.reward(keyFor(limit, subject), 1, { customDuration: limit.seconds });
    },
  };
}
