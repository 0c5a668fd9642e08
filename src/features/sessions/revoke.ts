import type { UserKey } from '@/features/accounts/accounts';
import { type Origin, recordEvent } from '@/features/audit/record';
import { revokeAllTrustedDevices } from '@/features/devices/trusted-devices';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';

export interface SessionSelection {
  /** For the audit trail. `logout` is recorded as its own action. */
  reason: string;
  only?: string;
  except?: string;
}

/** Every host and instance refuses them from its next request on. Returns how many ended. */
export function endSessions(
  services: Services,
  origin: Origin,
  { tenantId, userId }: UserKey,
  { reason, only, except }: SessionSelection,
): Promise<number> {
  return inTransaction(services, async (tx) => {
    const { count } = await tx.db.session.deleteMany({
      where: { tenantId, userId, id: { equals: only, not: except } },
    });
    const action = reason === 'logout' ? 'LOGOUT' : 'SESSION_REVOKED';
    if (count)
      await recordEvent(tx, origin, action, { tenantId, userId }, { reason, count, sessionId: only });
    return count;
  });
}

/** Ends every session, unfinished sign-in and trusted device. */
export function endAllAccess(
  services: Services,
  origin: Origin,
  key: UserKey,
  reason: string,
): Promise<void> {
  return inTransaction(services, async (tx) => {
    await tx.db.user.updateMany({
      where: { id: key.userId, tenantId: key.tenantId },
      data: { credentialsVersion: { increment: 1 } },
    });
    await endSessions(tx, origin, key, { reason });
    await revokeAllTrustedDevices(tx, origin, key);
  });
}
