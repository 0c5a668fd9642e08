import { dueForCheck } from '@/features/domains/schedule';
import { UNPROMPTED } from '@/features/domains/verify';
import { checkEach } from '@/platform/queue/check-each';
import type { BackgroundWork } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { verifySender } from './verify';

export async function verifyDueSenders(services: Services): Promise<void> {
  const senders = await services.db.mailSender.findMany(dueForCheck(services));
  await checkEach(services, senders, (sender) => verifySender(services, UNPROMPTED, sender), {
    failure: 'a domain check failed',
  });
}

export const senderWork: BackgroundWork = {
  schedules: [{ name: 'verify-senders', cron: '* * * * *', run: verifyDueSenders }],
};
