import { ADMIN_ROLE } from '@/features/tenants/roles';
import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import type { TelemetryEvent } from '@/platform/telemetry';

/** Links an account to the records that WHMCS and Salesforce hold under its proved email. */
export const linkAccountJob: Job<{ tenantId: string; userId: string }> = {
  name: 'link-customer-records',
  maxAttempts: 25,
};

/** Does the same for all of a tenant's accounts that were never looked for, from the id `after` on. */
export const linkImportedJob: Job<{ tenantId: string; after?: string }> = {
  name: 'link-imported-accounts',
  maxAttempts: 25,
};

const PROVES_EMAIL = ['INVITATION_ACCEPTED', 'PASSWORD_RESET', 'EMAIL_CHANGED'];

/**
 * A subscriber to audit events. An email that was proved in any other way is caught at the next sign-in, which
 * pays one indexed read for it.
 */
export async function queueRecordSearch(
  tx: Services,
  { name, tenantId, userId, details }: TelemetryEvent,
): Promise<void> {
  if (name === 'USERS_IMPORTED' && (await tx.db.integration.count({ where: { tenantId } }))) {
    return enqueue(tx, linkImportedJob, { tenantId }, { priority: 2 });
  }
  const isSignIn = name === 'LOGIN_SUCCESS';
  const justProved = isSignIn ? details.method === 'get_started_handoff' : PROVES_EMAIL.includes(name);
  if (!userId || !(isSignIn || justProved)) return;
  const due = await tx.db.$queryRaw<unknown[]>`
    SELECT 1 AS due FROM users u
    WHERE u.id = ${userId} AND u.tenant_id = ${tenantId} AND u.email_verified AND u.role <> ${ADMIN_ROLE}
      AND EXISTS (SELECT FROM integrations WHERE tenant_id = ${tenantId})
      AND (${justProved} OR NOT EXISTS (
        SELECT FROM external_links WHERE user_id = u.id UNION ALL SELECT FROM sign_ups WHERE user_id = u.id))`;
  if (due.length) {
    await enqueue(tx, linkAccountJob, { tenantId, userId }, { key: `link-records:${userId}`, priority: 1 });
  }
}
