import pLimit from 'p-limit';
import { ago, DAY, HOUR, MINUTE, SECOND } from '@/platform/clock';
import type { PortalDomain } from '@/platform/db/models';
import type { BackgroundWork } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { UNPROMPTED, verifyDomain } from './verify';

const CHECKS_PER_MINUTE = 500;
const CHECKS_AT_ONCE = 8;
// A check is stamped a little after its tick, and must still be due a whole number of ticks later.
const SLACK = 30 * SECOND;

/** Longest unchecked first, so that a backlog starves no domain. */
function dueDomains({ db, clock, config }: Services): Promise<PortalDomain[]> {
  const notFor = (interval: number) => ({ lte: ago(clock, interval - SLACK) });
  return db.portalDomain.findMany({
    where: {
      status: { not: 'disabled' },
      NOT: config.local ? { hostname: { endsWith: '.localhost' } } : undefined,
      OR: [
        { lastCheckedAt: null },
        { lastCheckedAt: notFor(MINUTE), status: 'pending_dns', createdAt: { gt: ago(clock, DAY) } },
        { lastCheckedAt: notFor(5 * MINUTE), status: { in: ['active', 'dns_drift'] } },
        { lastCheckedAt: notFor(HOUR) },
      ],
    },
    orderBy: { lastCheckedAt: { sort: 'asc', nulls: 'first' } },
    take: CHECKS_PER_MINUTE,
  });
}

/** Not through the queue, where checks waiting on a silent resolver would hold up other jobs. */
export async function verifyDueDomains(services: Services): Promise<void> {
  await pLimit(CHECKS_AT_ONCE).map(await dueDomains(services), (domain) =>
    verifyDomain(services, UNPROMPTED, domain).catch((err) =>
      services.log.error({ err, tenantId: domain.tenantId }, 'a domain check failed'),
    ),
  );
}

export const domainWork: BackgroundWork = {
  schedules: [{ name: 'verify-domains', cron: '* * * * *', run: verifyDueDomains }],
};
