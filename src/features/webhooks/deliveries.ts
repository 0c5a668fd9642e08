import { type Origin, recordEvent } from '@/features/audit/record';
import { getTenant } from '@/features/tenants/tenants';
import { fromNow } from '@/platform/clock';
import type { WebhookAttempt, WebhookDelivery, WebhookDeliveryStatus } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { LEASE } from './dispatch';
import { getEndpoint } from './endpoints';
import { TEST_EVENT } from './event-types';
import { dispatchNow, type EndpointKey, queueDeliveries } from './outbox';

const PAGE_SIZE = 25;
const ATTEMPTS_SHOWN = 20;
const MANUAL_SENDS: Limit = { name: 'webhook-sends', max: 120, seconds: 60 };

export interface LoggedDelivery
  extends Pick<WebhookDelivery, 'id' | 'type' | 'status' | 'payload' | 'createdAt' | 'nextAttemptAt'> {
  /** An attempt is being made, or is less than a minute away. */
  underWay: boolean;
  /** Newest first. */
  attempts: Pick<WebhookAttempt, 'startedAt' | 'milliseconds' | 'httpStatus' | 'problem'>[];
}

/** Newest first. Pass `nextCursor` as `cursor` for the page after. */
export async function listDeliveries(
  services: Services,
  key: EndpointKey,
  { status, cursor }: { status?: WebhookDeliveryStatus; cursor?: string | null },
): Promise<{ deliveries: LoggedDelivery[]; nextCursor: string | null }> {
  const { webhookDelivery } = services.db;
  await getEndpoint(services, key);
  const last = cursor ? await webhookDelivery.findFirst({ where: { ...key, id: cursor } }) : undefined;
  // The cursor's row has been pruned, and so has everything older.
  if (last === null) return { deliveries: [], nextCursor: null };
  const older = last && {
    createdAt: { lte: last.createdAt },
    OR: [{ createdAt: { lt: last.createdAt } }, { id: { lt: last.id } }],
  };
  const rows = await webhookDelivery.findMany({
    where: { ...key, ...older, status },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take: PAGE_SIZE + 1,
    omit: { tenantId: true, endpointId: true, failures: true },
    include: {
      attempts: {
        orderBy: { id: 'desc' },
        take: ATTEMPTS_SHOWN,
        omit: { id: true, tenantId: true, deliveryId: true },
      },
    },
  });
  const leaseEnd = fromNow(services.clock, LEASE);
  const deliveries = rows
    .slice(0, PAGE_SIZE)
    .map((row) => ({ ...row, underWay: row.nextAttemptAt !== null && row.nextAttemptAt <= leaseEnd }));
  return { deliveries, nextCursor: (rows.length > PAGE_SIZE && deliveries.at(-1)?.id) || null };
}

export async function sendTestEvent(
  services: Services,
  origin: Origin,
  key: EndpointKey,
): Promise<{ deliveryId: string }> {
  await admitManualSend(services, key);
  const { slug } = await getTenant(services, key.tenantId);
  return inTransaction(services, async (tx) => {
    const [deliveryId = ''] = await queueDeliveries(tx, [{ ...key, tenant: slug }], TEST_EVENT, {
      details: {},
    });
    await recordEvent(tx, origin, 'WEBHOOK_TESTED', key, { endpointId: key.endpointId, deliveryId });
    return { deliveryId };
  });
}

/** Under the same `webhook-id`, and with a full set of retries again. */
export async function resendDelivery(
  services: Services,
  origin: Origin,
  tenantId: string,
  deliveryId: string,
): Promise<{ deliveryId: string }> {
  const where = { id: deliveryId, tenantId };
  const key = await services.db.webhookDelivery.findFirst({
    where,
    select: { tenantId: true, endpointId: true },
  });
  if (!key) throw new AppError('NOT_FOUND');
  await admitManualSend(services, key);
  return inTransaction(services, async (tx) => {
    const data = { status: 'pending', failures: 0, nextAttemptAt: tx.clock.now() } as const;
    await tx.db.webhookDelivery.updateMany({ where, data });
    await dispatchNow(tx, key);
    await recordEvent(tx, origin, 'WEBHOOK_RESENT', key, { endpointId: key.endpointId, deliveryId });
    return { deliveryId };
  });
}

async function admitManualSend(services: Services, key: EndpointKey): Promise<void> {
  const { status } = await getEndpoint(services, key);
  if (status !== 'active') throw new AppError('CONFLICT', { message: 'developers.errors.endpointOff' });
  await services.limits.count(MANUAL_SENDS, key.tenantId);
}
