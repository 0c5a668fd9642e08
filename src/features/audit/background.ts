import type { BackgroundWork } from '@/platform/queue/jobs';

export const auditWork: BackgroundWork = {};
