import perfHooks from 'node:perf_hooks';
import type { Writable } from 'node:stream';
import { SECOND } from '@/platform/clock';
import { AppError } from '@/platform/errors';

/** A turn that lasts longer is waiting for a query or a client, and holds nobody up. */
const TURN_LIMIT = 40;
const REST_LIMIT = SECOND;
/** Several turns overlap their waits for the database. But a check may have to wait for all of them. */
const AT_ONCE = { high: { besideChecks: 1, alone: 4 }, moderate: { besideChecks: 8, alone: 16 } };
/** How long after a check another is expected. */
const CHECKS_EXPECTED = SECOND;
/** How often to look for spare time while someone waits, and the share of it in use below which it is spare. */
const SPARE = { every: 2, below: 0.5 };
export const MAX_WAITING = 512;

/** A page's is high. A REST call's is moderate, and falls further when several share their queries. */
export type Cost = 'high' | 'moderate';

/** Shares the one thread between session checks, on which every app waits, and work that costs a hundred of them. */
export interface Turns {
  /** Runs at once. */
  check(work: () => Promise<void>): Promise<void>;
  /** Runs when the caller's turn comes, or never if `reply` closes before that. */
  take(caller: string, reply: Writable, work: () => Promise<void>, cost?: Cost): Promise<void>;
}

interface Waiter {
  cost: Cost;
  begin(): void;
  refuse(error: AppError): void;
}

/**
 * Callers take turns in rotation. After a turn that a check met, the thread rests from such work for as long
 * again, which leaves checks half of it. Time that checks do not use is never held back.
 */
export function createTurns(): Turns {
  const lines = new Map<string, Waiter[]>();
  /** The function that ends each turn under way. */
  const running = new Set<() => void>();
  const checks = { inFlight: 0, latest: Number.NEGATIVE_INFINITY };
  let waiting = 0;
  let restUntil = 0;
  let watching = false;

  const checkedSince = (time: number) => checks.inFlight > 0 || checks.latest >= time;

  function hasRoom({ cost }: Waiter): boolean {
    const now = performance.now();
    return (
      now >= restUntil &&
      running.size < AT_ONCE[cost][checkedSince(now - CHECKS_EXPECTED) ? 'besideChecks' : 'alone']
    );
  }

  function advance(): void {
    // A line that is put back comes round again in this loop.
    for (const [caller, line] of lines) {
      const [first] = line;
      if (!first) continue;
      if (!hasRoom(first)) break;
      remove(caller, first);
      if (lines.delete(caller)) lines.set(caller, line);
      first.begin();
    }
    if (waiting && !watching) watchForSpareTime();
  }

  function watchForSpareTime(): void {
    watching = true;
    const before = perfHooks.performance.eventLoopUtilization();
    setTimeout(() => {
      watching = false;
      if (!checks.inFlight && perfHooks.performance.eventLoopUtilization(before).utilization < SPARE.below) {
        running.clear();
        restUntil = 0;
      }
      advance();
    }, SPARE.every);
  }

  function beginTurn(): () => void {
    const began = performance.now();
    const limit = setTimeout(end, TURN_LIMIT);
    running.add(end);
    return end;

    function end(): void {
      clearTimeout(limit);
      if (!running.delete(end)) return;
      const now = performance.now();
      if (checkedSince(began)) restUntil = now + Math.min(now - began, REST_LIMIT);
      advance();
    }
  }

  function remove(caller: string, waiter: Waiter): void {
    const line = lines.get(caller) ?? [];
    if (!line.includes(waiter)) return;
    line.splice(line.indexOf(waiter), 1);
    waiting--;
    if (line.length === 0) lines.delete(caller);
  }

  /** So one caller's flood turns nobody else away. */
  function refuseLastOfLongestLine(): void {
    const [caller, line] = [...lines].reduce((most, next) =>
      next[1].length >= most[1].length ? next : most,
    );
    const last = line.at(-1) as Waiter;
    remove(caller, last);
    last.refuse(new AppError('UNAVAILABLE', { retryAfterSeconds: 2, reason: 'too_many_waiting' }));
  }

  return {
    async check(work) {
      checks.inFlight++;
      try {
        await work();
      } finally {
        checks.inFlight--;
        checks.latest = performance.now();
      }
    },

    async take(caller, reply, work, cost = 'high') {
      if (reply.destroyed) return;
      const end = await new Promise<(() => void) | undefined>((resolve, refuse) => {
        const leave = () => {
          remove(caller, waiter);
          resolve(undefined);
        };
        const begin = () => {
          reply.off('close', leave);
          resolve(beginTurn());
        };
        const waiter: Waiter = { cost, begin, refuse };
        reply.once('close', leave);
        lines.set(caller, [...(lines.get(caller) ?? []), waiter]);
        if (++waiting > MAX_WAITING) refuseLastOfLongestLine();
        advance();
      });
      if (end) await work().finally(end);
    },
  };
}
