import type { WorkerEvents } from 'graphile-worker';
import type { Pool } from 'pg';
import type { Logger } from 'pino';
import { SECOND } from '../clock';

const BEAT = 2 * SECOND;
export const ABANDONED_AFTER: number = 15 * SECOND;

export interface Liveness {
  watch(events: WorkerEvents): void;
  stop(): Promise<void>;
}

/**
 * graphile-worker leaves a killed worker's jobs locked for four hours, far too long for a sign-in code.
 * Here a running job's lock is renewed on every beat, and any instance frees one that has gone stale.
 */
export function keepJobsAlive(pool: Pool, log: Logger): Liveness {
  // A job that was freed meanwhile may have been replaced under its id, and is no longer ours.
  const ownNames = new Set<string | null>();
  const running = new Set<string>();
  // The library tries once to remove a finished job. If the database was away, the job would run again.
  const finished = new Set<string>();

  async function renewAndFree(): Promise<void> {
    const removing = [...finished];
    await pool.query(
      `WITH removed AS (DELETE FROM graphile_worker._private_jobs WHERE id = ANY($1) AND locked_by = ANY($3)),
       renewed AS (
         UPDATE graphile_worker._private_jobs SET locked_at = now() WHERE id = ANY($2) AND locked_by = ANY($3))
       UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
       WHERE locked_at < now() - make_interval(secs => $4) AND id <> ALL($1 || $2)`,
      [removing, [...running], [...ownNames], ABANDONED_AFTER / SECOND],
    );
    for (const id of removing) finished.delete(id);
  }

  let beating: Promise<void> | undefined;
  function beat(): Promise<void> {
    beating ??= renewAndFree()
      .catch((err) => log.warn({ err }, 'queue heartbeat failed'))
      .finally(() => {
        beating = undefined;
      });
    return beating;
  }

  const timer = setInterval(beat, BEAT);
  return {
    watch(events) {
      events.on('job:start', ({ job }) => {
        running.add(job.id);
        ownNames.add(job.locked_by);
      });
      events.on('job:success', ({ job }) => finished.add(job.id));
      events.on('job:complete', ({ job }) => running.delete(job.id));
    },
    async stop() {
      clearInterval(timer);
      await beating;
      if (finished.size) await beat();
    },
  };
}
