import type { WorkerEvents } from 'graphile-worker';
import { SECOND } from '../clock';
import type { Services } from '../services';

const BEAT = 10 * SECOND;

/**
 * graphile-worker leaves a killed worker's jobs locked for four hours, far too long for a sign-in code.
 * Here a running job's lock is renewed on every beat, and any instance frees one that missed four.
 */
export function keepWorkerAlive({ pool, log }: Services, events: WorkerEvents): { stop(): void } {
  const running = new Set<string>();
  events.on('job:start', ({ job }) => running.add(job.id));
  events.on('job:success', ({ job }) => running.delete(job.id));
  events.on('job:error', ({ job }) => running.delete(job.id));

  async function beat(): Promise<void> {
    await pool.query(
      'UPDATE graphile_worker._private_jobs SET locked_at = now() WHERE id = ANY($1) AND locked_at IS NOT NULL',
      [[...running]],
    );
    await pool.query(
      `UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
       WHERE locked_at < now() - make_interval(secs => $1)`,
      [(4 * BEAT) / SECOND],
    );
  }

  const timer = setInterval(() => beat().catch((err) => log.warn({ err }, 'queue heartbeat failed')), BEAT);
  return { stop: () => clearInterval(timer) };
}
