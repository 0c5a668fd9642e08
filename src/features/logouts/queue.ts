import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';

const PER_JOB = 100;

export interface LogoutBatch {
  tenantId: string;
  appId: string;
  deliveryIds: string[];
  /** The logout URI when these were queued, in case the app is deleted. */
  lastUri: string | null;
}

/** Twelve attempts span about a day. */
export const logoutJob: Job<LogoutBatch> = { name: 'apps.logout', maxAttempts: 12 };

/** One delivery for each session that an app knows by the grants whose `column` is among `ids`. */
export async function queueLogouts(tx: Services, column: 'id' | 'session_id', ids: string[]): Promise<void> {
  const owed = await tx.db.$queryRawUnsafe<LogoutBatch[]>(
    `WITH entered AS (
       SELECT g.tenant_id, g.app_id, g.user_id, g.sid FROM openid_grants g JOIN openid_clients c USING (app_id)
       WHERE g.${column} = ANY($1) AND c.backchannel_logout_uri IS NOT NULL),
     added AS (
       INSERT INTO logout_deliveries (id, tenant_id, app_id, user_id, sid, created_at)
       SELECT 'c' || replace(gen_random_uuid()::text, '-', ''), *, $2::timestamptz
       FROM (SELECT DISTINCT * FROM entered) once RETURNING id, tenant_id, app_id)
     SELECT tenant_id AS "tenantId", app_id AS "appId", backchannel_logout_uri AS "lastUri",
       array_agg(id) AS "deliveryIds"
     FROM added JOIN openid_clients USING (tenant_id, app_id) GROUP BY 1, 2, 3`,
    ids,
    tx.clock.now(),
  );
  for (const batch of owed) await queueLogoutJobs(tx, batch);
}

export async function queueLogoutJobs(tx: Services, { deliveryIds, ...app }: LogoutBatch): Promise<void> {
  for (let start = 0; start < deliveryIds.length; start += PER_JOB)
    await enqueue(tx, logoutJob, { ...app, deliveryIds: deliveryIds.slice(start, start + PER_JOB) });
}
