import { recordEvent } from '@/features/audit/record';
import { deleteSessions } from '@/features/logouts/end';
import { ago, DAY } from '@/platform/clock';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import { findLiveSession } from './live-session';

interface Begun {
  tenantId: string;
  userId: string;
  sessionId: string;
  actorId: string;
}

/**
 * Records the end of each impersonation that ran out of time, or went along with other sessions. Its row may be
 * gone by now, so the audit log says which are still open.
 */
export async function closeLapsedImpersonations(services: Services): Promise<void> {
  for (const { tenantId, userId, sessionId, actorId } of await withoutRecordedEnd(services)) {
    if (await findLiveSession(services, sessionId)) continue;
    await inTransaction(services, async (tx) => {
      await lockUntilCommit(tx, `impersonation:${sessionId}`);
      // This waits for anyone who is ending it now, and who then has recorded that.
      await deleteSessions(tx, { id: sessionId, tenantId });
      if ((await withoutRecordedEnd(tx)).every((one) => one.sessionId !== sessionId)) return;
      const details = { reason: 'lapsed', sessionId, actorId };
      await recordEvent(
        tx,
        { actor: `user:${actorId}` },
        'IMPERSONATION_ENDED',
        { tenantId, userId },
        details,
      );
    });
  }
}

/** Of the last day. The log's indexes begin with the tenant, so it is read tenant by tenant. */
function withoutRecordedEnd({ db, clock }: Services): Promise<Begun[]> {
  return db.$queryRaw`
    SELECT begun.* FROM tenants t, LATERAL (
      SELECT e.tenant_id AS "tenantId", e.user_id AS "userId",
        e.details ->> 'sessionId' AS "sessionId", e.details ->> 'actorId' AS "actorId"
      FROM audit_events e
      WHERE e.tenant_id = t.id AND e.action = 'IMPERSONATION_STARTED' AND e.timestamp > ${ago(clock, DAY)}
        AND NOT EXISTS (
          SELECT FROM audit_events ended
          WHERE ended.tenant_id = t.id AND ended.action = 'IMPERSONATION_ENDED'
            AND ended.timestamp > ${ago(clock, 2 * DAY)} AND ended.details -> 'sessionId' = e.details -> 'sessionId')
      ORDER BY e.timestamp) begun`;
}
