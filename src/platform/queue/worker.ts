import { Logger, run, runOnce, type TaskList } from 'graphile-worker';
import { SECOND } from '../clock';
import { createPool } from '../db/connect';
import { withoutContacts } from '../log';
import type { Services } from '../services';
import type { JobHandler } from './jobs';
import { keepWorkerAlive } from './liveness';

const CONCURRENCY = 8;
// Failures are logged below, without the payload and contacts that the library would print.
const options = { logger: new Logger(() => () => {}), noHandleSignals: true, crontab: '#' };

export interface Worker {
  stop(): Promise<void>;
}

/** `url` must be a direct connection: the queue listens for notifications. */
export async function startWorker(services: Services, url: string, handlers: JobHandler[]): Promise<Worker> {
  const pgPool = createPool(url, 4, services.log);
  const runner = await run({
    ...options,
    pgPool,
    taskList: taskList(services, handlers),
    concurrency: CONCURRENCY,
    pollInterval: 2 * SECOND,
  });
  runner.promise.catch((err) => services.log.error({ err }, 'the queue worker stopped'));
  const liveness = keepWorkerAlive(services, runner.events);
  return {
    async stop() {
      await runner.stop();
      liveness.stop();
      await pgPool.end();
    },
  };
}

/** Runs the jobs that are due, then returns. */
export function workOff(services: Services, handlers: JobHandler[]): Promise<void> {
  return runOnce({ ...options, pgPool: services.pool, taskList: taskList(services, handlers) });
}

function taskList(services: Services, handlers: JobHandler[]): TaskList {
  const tasks: TaskList = {};
  for (const handler of handlers) {
    tasks[handler.name] = async (stored, { job, abortSignal }) => {
      const attempt = { number: job.attempts, isLast: job.attempts >= job.max_attempts };
      try {
        const payload: unknown = JSON.parse(services.cipher.decrypt((stored as { sealed: string }).sealed));
        await handler.run(services, payload, { ...attempt, stopping: abortSignal });
      } catch (err) {
        services.log[attempt.isLast ? 'error' : 'warn']({ err, job: handler.name, attempt }, 'job failed');
        // The queue stores this message.
        throw new Error(withoutContacts(String(err)));
      }
    };
  }
  return tasks;
}
