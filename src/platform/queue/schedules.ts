import { schedule as cron } from 'node-cron';
import { MINUTE } from '../clock';
import type { Services } from '../services';
import type { Schedule } from './jobs';

export function startSchedules(services: Services, schedules: Schedule[]): { stop(): Promise<void> } {
  const tasks = schedules.map((schedule) =>
    cron(
      schedule.cron,
      ({ date }) =>
        runTick(services, schedule, date).catch((err) =>
          services.log.error({ err, schedule: schedule.name }, 'scheduled work failed'),
        ),
      { timezone: 'UTC', noOverlap: true },
    ),
  );
  return {
    async stop() {
      await Promise.all(tasks.map((task) => task.destroy()));
    },
  };
}

/** Every instance calls this for a tick, and the one whose claim is written runs it. */
export async function runTick(services: Services, schedule: Schedule, due: Date): Promise<boolean> {
  const tick = new Date(Math.round(due.getTime() / MINUTE) * MINUTE);
  const claimed = await services.db.$executeRaw`
    INSERT INTO schedule_runs (name, tick) VALUES (${schedule.name}, ${tick})
    ON CONFLICT (name) DO UPDATE SET tick = excluded.tick WHERE schedule_runs.tick < excluded.tick`;
  if (claimed) await schedule.run(services);
  return claimed > 0;
}
