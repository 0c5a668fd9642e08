import type { Services } from '@/platform/services';

/** Addresses and browsers are the only personal data in the trail. */
export async function forgetVisitorDetails(
  { db }: Services,
  { tenantId, userId }: { tenantId: string; userId: string },
): Promise<void> {
  await db.auditEvent.updateMany({
    where: {
      tenantId,
      OR: [{ userId, actor: null }, { actor: `user:${userId}` }],
    },
    data: { ipAddress: null, userAgent: null },
  });
}
