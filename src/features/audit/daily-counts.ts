import type { Services } from '@/platform/services';

export interface DailyCount {
  /** `YYYY-MM-DD`, in UTC. */
  day: string;
  action: string;
  count: number;
}

/** What the sealer has counted since that day, and what it has yet to. */
export function dailyCounts({ db }: Services, tenantId: string, firstDay: string): Promise<DailyCount[]> {
  return db.$queryRaw`
    SELECT to_char(day, 'YYYY-MM-DD') AS day, action, sum(count)::int AS count FROM (
      SELECT day, action, count FROM audit_daily_counts WHERE tenant_id = ${tenantId}
      UNION ALL
      SELECT (timestamp AT TIME ZONE 'UTC')::date, action, 1 FROM audit_events
      WHERE tenant_id = ${tenantId} AND position IS NULL) counts
    WHERE day >= ${firstDay}::date GROUP BY 1, 2`;
}
