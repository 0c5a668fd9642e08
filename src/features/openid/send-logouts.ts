import { issuerOf } from '@/features/apps/clients';
import type { LogoutBatch } from '@/features/logouts/queue';
import { getTenant } from '@/features/tenants/tenants';
import { epochOf, SECOND } from '@/platform/clock';
import type { LogoutDelivery } from '@/platform/db/models';
import { isOutboundError } from '@/platform/outbound/errors';
import { sendOutbound } from '@/platform/outbound/send';
import type { JobAttempt } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { keyRingOf, signJwt } from './keys';

const TIMEOUT = 5 * SECOND;
const AT_ONCE = 10;
const TOKEN_SECONDS = 120;
const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';

type Outcome = Pick<LogoutDelivery, 'httpStatus' | 'problem'>;

/** OpenID Connect Back-Channel Logout. Each attempt has a fresh token, and goes to the URI that the app has now. */
export async function sendLogouts(
  services: Services,
  { tenantId, appId, deliveryIds, lastUri }: LogoutBatch,
  { isLast, stopping, postpone }: JobAttempt,
): Promise<void> {
  const { db, clock, config } = services;
  const where = { tenantId, appId, id: { in: deliveryIds }, status: 'pending' } as const;
  const client = await db.openIdClient.findFirst({ where: { tenantId, appId } });
  const uri = client ? client.backchannelLogoutUri : lastUri;
  const pending = await db.logoutDelivery.findMany({ where });
  if (pending.length === 0) return;
  if (!uri) return void (await db.logoutDelivery.updateMany({ where, data: { status: 'failed' } }));
  const iss = issuerOf(config, (await getTenant(services, tenantId)).slug);
  const keys = await keyRingOf(services, tenantId);

  const attempt = async ({ id, userId, sid }: LogoutDelivery) => {
    const iat = epochOf(clock.now());
    const claims = { iss, aud: appId, sub: userId, sid, iat, exp: iat + TOKEN_SECONDS };
    const token = await signJwt(keys, 'logout+jwt', { ...claims, events: { [LOGOUT_EVENT]: {} } });
    return { id, ...(await post(services, uri, token)) };
  };

  let failures = 0;
  for (let start = 0; start < pending.length; start += AT_ONCE) {
    if (stopping.aborted) return postpone(0);
    for (const { id, ...outcome } of await Promise.all(pending.slice(start, start + AT_ONCE).map(attempt))) {
      const delivered = outcome.httpStatus === 200 || outcome.httpStatus === 204;
      const status = delivered ? 'delivered' : isLast ? 'failed' : 'pending';
      const data = { ...outcome, status, attempts: { increment: 1 }, attemptedAt: clock.now() } as const;
      await db.logoutDelivery.updateMany({ where: { id, tenantId }, data });
      if (!delivered) failures++;
    }
  }
  // The queue then tries again. An app that is down for good is its tenant's to see, and not the operator's.
  if (failures && !isLast) throw new Error(`${failures} of an app's logouts were not delivered`);
}

async function post({ config }: Services, uri: string, token: string): Promise<Outcome> {
  try {
    const { status } = await sendOutbound(config, uri, {
      method: 'POST',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: `logout_token=${token}`,
      timeoutMs: TIMEOUT,
      maxReplyBytes: 1024,
    });
    return { httpStatus: status, problem: null };
  } catch (error) {
    if (!isOutboundError(error)) throw error;
    return { httpStatus: null, problem: error.failure };
  }
}
