import type { Services } from '@/platform/services';

const FIRST_REFRESH = 1000;

const quadruplings = (count: number) =>
  count < FIRST_REFRESH ? -1 : Math.floor(Math.log2(count / FIRST_REFRESH) / 2);

/**
 * While the planner takes a tenant to be empty, any index that starts with the tenant looks as good as the
 * right one, and each batch and each sign-in reads all its accounts. Autovacuum may not notice for days.
 */
export async function refreshStatistics(
  { db }: Services,
  createdBefore: number,
  createdNow: number,
): Promise<void> {
  if (quadruplings(createdNow) > quadruplings(createdBefore))
    await db.$executeRaw`ANALYZE (SKIP_LOCKED) users (tenant_id)`;
}
