import type { AuditEvent } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { lockChain } from './chain';

/** Addresses and browsers are the only personal data in the trail. The chain covers a digest of them. */
export async function forgetVisitorDetails(
  tx: Services,
  { tenantId, userId }: { tenantId: string; userId: string },
): Promise<void> {
  await lockChain(tx, tenantId);
  await tx.db.auditEvent.updateMany({
    where: {
      tenantId,
      OR: [{ userId, actor: null }, { actor: `user:${userId}` }],
    },
    data: { ipAddress: null, userAgent: null, visitorSalt: null },
  });
}

/** Whether the log itself accounts for an event's missing address. `known` spares asking twice. */
export async function wasErased(
  { db }: Services,
  { tenantId, userId, actor }: AuditEvent,
  known: Set<string>,
): Promise<boolean> {
  const visitorId = actor ? /^user:(.+)$/.exec(actor)?.[1] : userId;
  if (!visitorId) return false;
  if (known.has(visitorId)) return true;
  const deletion = await db.auditEvent.count({
    where: { tenantId, userId: visitorId, action: 'ACCOUNT_DELETED' },
  });
  if (deletion) known.add(visitorId);
  return deletion > 0;
}
