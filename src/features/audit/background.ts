import type { BackgroundWork } from '@/platform/queue/jobs';
import { applyRetention } from './retention';
import { sealAllTenants } from './seal';

export const auditWork: BackgroundWork = {
  schedules: [
    { name: 'audit-seal', cron: '* * * * *', run: sealAllTenants },
    { name: 'audit-retention', cron: '20 * * * *', run: applyRetention },
  ],
};
