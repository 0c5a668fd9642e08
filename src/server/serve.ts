import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { SECOND } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { STATEMENT_LIMIT } from '@/platform/db/pool';
import { SetupError } from '@/platform/errors';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { startSchedules } from '@/platform/queue/schedules';
import { startWorker } from '@/platform/queue/worker';
import { JOB_LANES, SCHEDULES } from './background';
import { printBanner } from './banner';
import { ensureDemo } from './demo';
import { listen } from './http-server';
import { createListener } from './listener';
import { startNext } from './next-app';
import { openRuntime } from './runtime';
import { withSignInStencils } from './sign-in-stencils';
import { skippingMiddleware } from './signed-in-pages';
import { withStaticFiles } from './static-files';
import { inTurns, notingChecks } from './thread-share';
import { createTurns } from './turns';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const BACKGROUND_STOP_LIMIT = 20 * SECOND;
const CLOSE_LIMIT = 10 * SECOND;
const START_STOP_LIMIT = 10 * SECOND;
/** Past the sum of all the steps' limits, and short of the minute that a supervisor is told to allow. */
const EXIT_LIMIT = 58 * SECOND;

/** A service that hangs must not keep the process from ending. What is cut short is run again. */
const within = (limit: number, work: Promise<unknown>) => Promise.race([work, pause(limit)]);

/** Serves until a stop signal, then finishes what is under way and returns. */
export async function serve(config: Config, { dev = false }: { dev?: boolean }): Promise<void> {
  // npm forwards a Ctrl-C that the terminal has already delivered, so the handlers stay for the second one.
  const stopRequested = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  stopRequested.then(() => setTimeout(() => process.exit(1), EXIT_LIMIT).unref());
  /** A start can wait for minutes, behind another instance's migration for example. */
  const unlessStopped = <T>(step: Promise<T>) =>
    Promise.race([
      step,
      stopRequested.then(async () => {
        await pause(START_STOP_LIMIT);
        throw new SetupError('Stopped before the start had finished.');
      }),
    ]);
  // Once a log's reader is gone, Next would report each failed write with another write, for ever.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const http = await listen(config);
  console.error(config.database.url ? 'Connecting to PostgreSQL…' : 'Starting the embedded PostgreSQL…');
  const { services, databaseUrl, appliedMigrations, close } = await unlessStopped(
    openRuntime(config, STATEMENT_LIMIT.server),
  );
  // graphile-worker does not await its own bookkeeping, which fails while the database is away.
  process.on('unhandledRejection', (err) => services.log.error({ err }, 'background work failed'));

  try {
    if (appliedMigrations.length) console.error(`Applied migrations: ${appliedMigrations.join(', ')}`);
    if (!config.local && !config.mail.smtpUrl)
      services.log.warn('SMTP_URL is not set: mail waits in the queue');
    const [demo, app] = await unlessStopped(
      Promise.all([
        ensureDemo({ ...services, log: services.log.child({}, { level: 'warn' }) }),
        startNext(services, http.server, dev),
      ]),
    );
    const worker = await unlessStopped(startWorker(services, databaseUrl, JOB_LANES));
    const schedules = startSchedules(services, SCHEDULES);
    await printBanner(config, demo);
    const turns = createTurns();
    const pages = inTurns(turns, skippingMiddleware(services, dev ? app : withSignInStencils(services, app)));
    const site = dev ? pages : withStaticFiles(join(PACKAGE_ROOT, '.next/static'), pages);
    http.serve(notingChecks(turns, createListener(services, site, turns)));

    const signal = await stopRequested;
    console.error('Stopping…');
    const schedulesStopped = schedules.stop();
    if (signal === 'SIGTERM') await http.giveNotice();
    await http.drain();
    await within(BACKGROUND_STOP_LIMIT, Promise.all([schedulesStopped, worker.stop()]));
  } finally {
    await within(CLOSE_LIMIT, close());
  }
}
