import { ago, HOUR, MINUTE } from '@/platform/clock';
import { checkEach } from '@/platform/queue/check-each';
import type { BackgroundWork } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { verifyEmailDomain } from './email-domains';
import { HELD } from './managed';

const CHECKS_PER_MINUTE = 500;

/** Longest unchecked first, so that a backlog starves no domain. */
export async function verifyDueEmailDomains(services: Services): Promise<void> {
  const { db, clock } = services;
  const due = await db.emailDomain.findMany({
    where: {
      OR: [
        { lastCheckedAt: null },
        { lastCheckedAt: { lte: ago(clock, 5 * MINUTE) }, status: { in: HELD } },
        { lastCheckedAt: { lte: ago(clock, HOUR) } },
      ],
    },
    orderBy: { lastCheckedAt: { sort: 'asc', nulls: 'first' } },
    take: CHECKS_PER_MINUTE,
  });
  await checkEach(services, due, (claim) => verifyEmailDomain(services, {}, claim), {
    failure: 'an email domain check failed',
  });
}

export const organizationWork: BackgroundWork = {
  schedules: [{ name: 'verify-email-domains', cron: '* * * * *', run: verifyDueEmailDomains }],
};
