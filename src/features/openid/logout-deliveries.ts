import { emailOf, phoneOf } from '@/features/accounts/contacts';
import type { AppKey } from '@/features/apps/apps';
import { getClient } from '@/features/apps/clients';
import { type Origin, recordEvent } from '@/features/audit/record';
import { queueLogoutJobs } from '@/features/logouts/queue';
import type { LogoutDelivery } from '@/platform/db/models';
import { createdPlace, newestFirst, type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';

export interface LoggedLogout extends Omit<LogoutDelivery, 'tenantId' | 'appId'> {
  /** The account's email or phone. Null once the account is deleted. */
  userLabel: string | null;
}

/** Newest first. */
export async function listLogouts(
  services: Services,
  key: AppKey,
  page: PageQuery,
): Promise<Page<LoggedLogout>> {
  const { tenantId, appId } = await getClient(services, key);
  const rows = await services.db.logoutDelivery.findMany({
    ...newestFirst({ tenantId, appId }, page),
    omit: { tenantId: true, appId: true },
  });
  const users = await services.db.user.findMany({
    where: { tenantId, id: { in: rows.map(({ userId }) => userId) } },
  });
  const labels = new Map(users.map((user) => [user.id, emailOf(services, user) ?? phoneOf(services, user)]));
  const logouts = rows.map((row) => ({ ...row, userLabel: labels.get(row.userId) ?? null }));
  return pageOf(logouts, page.limit, createdPlace);
}

/** Gives each delivery that was given up on a full set of retries again. */
export function resendLogouts(services: Services, origin: Origin, key: AppKey): Promise<{ resent: number }> {
  return inTransaction(services, async (tx) => {
    const { tenantId, appId, backchannelLogoutUri: lastUri } = await getClient(tx, key);
    const failed = await tx.db.logoutDelivery.updateManyAndReturn({
      where: { tenantId, appId, status: 'failed' },
      data: { status: 'pending' },
      select: { id: true },
    });
    await queueLogoutJobs(tx, { tenantId, appId, lastUri, deliveryIds: failed.map(({ id }) => id) });
    await recordEvent(tx, origin, 'APP_LOGOUT_RESENT', { tenantId }, { appId, count: failed.length });
    return { resent: failed.length };
  });
}
