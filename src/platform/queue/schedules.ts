import { schedule as cron } from 'node-cron';
import { MINUTE, SECOND } from '../clock';
import type { Services } from '../services';
import type { Schedule } from './jobs';

/** `stop` waits for the runs under way. */
export function startSchedules(services: Services, schedules: Schedule[]): { stop(): Promise<void> } {
  const runs = new Map<Schedule, Promise<unknown>>();
  const tasks = schedules.map((schedule) =>
    cron(
      schedule.cron,
      ({ date }) => {
        const run = runTick(services, schedule, date).catch((err) =>
          services.log.error({ err, schedule: schedule.name }, 'scheduled work failed'),
        );
        runs.set(schedule, run);
        return run;
      },
      // By default, a process that is one second late skips the tick.
      { timezone: 'UTC', noOverlap: true, missedExecutionTolerance: 25 * SECOND },
    ),
  );
  return {
    async stop() {
      await Promise.all([...tasks.map((task) => task.destroy()), ...runs.values()]);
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
