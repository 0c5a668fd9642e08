import { ago, DAY, HOUR, MINUTE, SECOND } from '@/platform/clock';
import type { DomainStatus, Prisma } from '@/platform/db/models';
import type { Services } from '@/platform/services';

const CHECKS_PER_MINUTE = 500;

// A check is stamped a little after its tick, and must still be due a whole number of ticks later.
const SLACK = 30 * SECOND;

interface Due {
  lastCheckedAt: { lte: Date } | null;
  status?: DomainStatus | { in: DomainStatus[] };
  createdAt?: { gt: Date };
}

export interface DueQuery {
  where: { OR: Due[] };
  orderBy: { lastCheckedAt: Prisma.SortOrderInput };
  take: number;
}

/** Finds the claims whose DNS is due for a check. Longest unchecked first, so that a backlog starves none. */
export function dueForCheck({ clock }: Services): DueQuery {
  const notFor = (interval: number) => ({ lte: ago(clock, interval - SLACK) });
  return {
    where: {
      OR: [
        { lastCheckedAt: null },
        { lastCheckedAt: notFor(MINUTE), status: 'pending_dns', createdAt: { gt: ago(clock, DAY) } },
        { lastCheckedAt: notFor(5 * MINUTE), status: { in: ['active', 'dns_drift'] } },
        { lastCheckedAt: notFor(HOUR) },
      ],
    },
    orderBy: { lastCheckedAt: { sort: 'asc', nulls: 'first' } },
    take: CHECKS_PER_MINUTE,
  };
}
