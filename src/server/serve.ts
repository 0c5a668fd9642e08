import type { Config } from '@/platform/config/config';
import { startSchedules } from '@/platform/queue/schedules';
import { startWorker } from '@/platform/queue/worker';
import { JOB_HANDLERS, SCHEDULES } from './background';
import { printBanner } from './banner';
import { ensureDemo } from './demo';
import { listen } from './http-server';
import { createListener } from './listener';
import { startNext } from './next-app';
import { openRuntime } from './runtime';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Serves until a stop signal, then finishes what is under way and returns. */
export async function serve(config: Config, { dev = false }: { dev?: boolean }): Promise<void> {
  // npm forwards a Ctrl-C that the terminal has already delivered, so the handlers stay for the second one.
  const stopRequested = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  const http = await listen(config);
  console.error(config.database.url ? 'Connecting to PostgreSQL…' : 'Starting the embedded PostgreSQL…');
  const { services, databaseUrl, appliedMigrations, close } = await openRuntime(config);

  try {
    if (appliedMigrations.length) console.error(`Applied migrations: ${appliedMigrations.join(', ')}`);
    if (!config.local && !config.mail.smtpUrl)
      services.log.warn('SMTP_URL is not set: mail waits in the queue');
    const [demo, app] = await Promise.all([
      ensureDemo({ ...services, log: services.log.child({}, { level: 'warn' }) }),
      startNext(services, http.server, dev),
    ]);
    const worker = await startWorker(services, databaseUrl, JOB_HANDLERS);
    const schedules = startSchedules(services, SCHEDULES);
    await printBanner(config, demo);
    http.serve(createListener(services, app));

    await stopRequested;
    console.error('Stopping…');
    await Promise.all([http.drain(), schedules.stop()]);
    await worker.stop();
  } finally {
    await close();
  }
}
