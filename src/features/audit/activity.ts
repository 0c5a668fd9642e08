import type { Services } from '@/platform/services';
import type { AuditAction } from './actions';

export interface Activity {
  id: string;
  action: AuditAction;
  timestamp: Date;
  ipAddress: string | null;
  userAgent: string | null;
}

const NOISE: AuditAction[] = ['LOGIN_CHALLENGED', 'portal_domain.ott_issued', 'portal_domain.ott_consumed'];

/** What a person may see of their own trail, newest first. An admin's address is not theirs to see. */
export async function activityOf(
  { db }: Services,
  { tenantId, userId }: { tenantId: string; userId: string },
  limit: number,
): Promise<Activity[]> {
  const events = await db.auditEvent.findMany({
    where: { tenantId, userId, action: { notIn: NOISE } },
    orderBy: [{ timestamp: 'desc' }, { id: 'desc' }],
    take: limit,
  });
  return events.map(({ id, action, timestamp, actor, ipAddress, userAgent }) => ({
    id: String(id),
    action: action as AuditAction,
    timestamp,
    ipAddress: actor ? null : ipAddress,
    userAgent: actor ? null : userAgent,
  }));
}
