import { auditWork } from '@/features/audit/background';
import { cleanupWork } from '@/features/cleanup/cleanup';
import { domainWork } from '@/features/domains/background';
import { getStartedWork } from '@/features/get-started/background';
import { importWork } from '@/features/imports/background';
import { messagingWork } from '@/features/messaging/background';
import { recoveryWork } from '@/features/recovery/background';
import { webhookWork } from '@/features/webhooks/background';
import type { JobHandler, Schedule } from '@/platform/queue/jobs';

const WORK = [
  auditWork,
  cleanupWork,
  domainWork,
  getStartedWork,
  importWork,
  messagingWork,
  recoveryWork,
  webhookWork,
];

export const JOB_HANDLERS: JobHandler[] = WORK.flatMap(({ jobs = [] }) => jobs);
export const SCHEDULES: Schedule[] = WORK.flatMap(({ schedules = [] }) => schedules);
