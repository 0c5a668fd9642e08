import type { Services } from '../services';

/** A kind of background work. Payloads are stored as encrypted JSON. */
export interface Job<Payload> {
  name: string;
  /** Retries back off exponentially: 10 attempts span about 3.5 hours, 25 about four days. */
  maxAttempts: number;
  /** Never set: it only carries the type. */
  payload?: Payload;
}

export interface JobAttempt {
  /** Counted from 1. */
  number: number;
  isLast: boolean;
  /** Aborts some seconds into a shutdown. A long job should then queue the rest of its work and return. */
  stopping: AbortSignal;
}

export interface JobHandler {
  name: string;
  run(services: Services, payload: unknown, attempt: JobAttempt): Promise<void>;
}

export interface Schedule {
  name: string;
  /** In UTC, and at most once a minute. Each tick runs on one instance. */
  cron: string;
  run(services: Services): Promise<unknown>;
}

/** What a feature gives the server to run in the background. */
export interface BackgroundWork {
  jobs?: JobHandler[];
  schedules?: Schedule[];
}

export interface EnqueueOptions {
  runAt?: Date;
  /** Replaces a waiting job with the same key. Stored in the clear. */
  key?: string;
  /** Lower runs first. Mail that someone is waiting for is 0. */
  priority?: number;
}

/** A handler that throws is retried, and one that was cut short runs again, so it must be safe to repeat. */
export function handle<Payload>(
  job: Job<Payload>,
  run: (services: Services, payload: Payload, attempt: JobAttempt) => Promise<void>,
): JobHandler {
  return { name: job.name, run: run as JobHandler['run'] };
}

/** Inside a transaction, the job exists only if that transaction commits. */
export async function enqueue<Payload>(
  { db, cipher }: Services,
  job: Job<Payload>,
  payload: NoInfer<Payload>,
  { runAt, key, priority = 0 }: EnqueueOptions = {},
): Promise<void> {
  const sealed = cipher.encrypt(JSON.stringify(payload));
  await db.$executeRaw`SELECT graphile_worker.add_job(
    ${job.name}::text, json_build_object('sealed', ${sealed}::text), max_attempts => ${job.maxAttempts}::int,
    run_at => ${runAt?.toISOString() ?? null}::timestamptz, job_key => ${key ?? null}::text,
    priority => ${priority}::int)`;
}

/** The queue keeps a job that has used up its attempts for ever, and with it whom it was for. */
export function deleteFailedJobs({ db }: Services): Promise<number> {
  return db.$executeRaw`
    DELETE FROM graphile_worker._private_jobs
    WHERE attempts >= max_attempts AND locked_at IS NULL AND run_at < now() - interval '7 days'`;
}
