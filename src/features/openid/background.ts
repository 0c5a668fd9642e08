import { logoutJob } from '@/features/logouts/queue';
import { endLapsedSessions } from '@/features/sessions/lapsed';
import { ago, DAY } from '@/platform/clock';
import { deleteExpired } from '@/platform/db/batches';
import { type BackgroundWork, handle } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { sendLogouts } from './send-logouts';

const LOGS_KEPT_FOR = 7 * DAY;

async function pruneAppLogs(services: Services): Promise<void> {
  const cutoff = ago(services.clock, LOGS_KEPT_FOR);
  await deleteExpired(services, 'logout_deliveries', cutoff, 'created_at');
  await deleteExpired(services, 'openid_failures', cutoff, 'last_at');
}

export const openIdWork: BackgroundWork = {
  jobs: [handle(logoutJob, sendLogouts)],
  schedules: [
    { name: 'sessions.end-lapsed', cron: '* * * * *', run: endLapsedSessions },
    { name: 'apps.prune-logs', cron: '43 * * * *', run: pruneAppLogs },
  ],
};
