import type { QueryConfig } from 'pg';
import { RateLimiterPostgres } from 'rate-limiter-flexible';
import { SECOND } from './clock';
import type { Config } from './config/config';
import { keyedHash } from './crypto/tokens';
import { type Counted, countGathered } from './db/gathered-counts';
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
  /** The same, for a limit that is counted thousands of times a second. Uses that come together share a write. */
  countTogether(limit: Limit, subject: string): Promise<void>;
  /** Refuses when nothing is left, without counting. A cheap way out ahead of `count`, never a substitute. */
  check(limit: Limit, subject: string): Promise<void>;
  /**
   * Counts one use of work that can wait. `untilTurn` is 0 within the limit, and otherwise the milliseconds
   * to the period that has room for it behind those counted earlier.
   */
  pace(limit: Limit, subject: string): Promise<{ untilTurn: number; untilRenewal: number }>;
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
  const refusal = ({ name }: Limit, { msBeforeNext }: Counted) =>
    new AppError('RATE_LIMITED', { reason: name, retryAfterSeconds: Math.ceil(msBeforeNext / 1000) || 1 });
  const addOne = (limit: Limit, subject: string) =>
    store.penalty(keyFor(limit, subject), 1, { customDuration: limit.seconds });

  return {
    async count(limit, subject) {
      const used = await addOne(limit, subject);
      if (used.consumedPoints > limit.max) throw refusal(limit, used);
    },
    async countTogether(limit, subject) {
      const used = await countGathered(pool, { key: keyFor(limit, subject), period: limit.seconds * SECOND });
      if (used.consumedPoints > limit.max) throw refusal(limit, used);
    },
    async check(limit, subject) {
      const used = await store.get(keyFor(limit, subject));
      if (used && used.consumedPoints >= limit.max) throw refusal(limit, used);
    },
    async pace(limit, subject) {
      const { consumedPoints, msBeforeNext } = await addOne(limit, subject);
      const untilRenewal = Math.max(msBeforeNext, SECOND);
      const periodsAhead = Math.floor((consumedPoints - 1) / limit.max);
      const untilTurn = periodsAhead && untilRenewal + (periodsAhead - 1) * limit.seconds * SECOND;
      return { untilTurn, untilRenewal };
    },
    async refund(limit, subject) {
      await store.reward(keyFor(limit, subject), 1, { customDuration: limit.seconds });
    },
  };
}
