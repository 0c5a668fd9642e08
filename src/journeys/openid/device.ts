import { mayEnter } from '@/features/apps/access';
import { authenticationOf, tellingScopesIn, wantsSecondFactor } from '@/features/openid/claims';
import { giveConsent } from '@/features/openid/connected';
import { enterApp, newGrantId } from '@/features/openid/grants';
import { findClient, type StoredToken } from '@/features/openid/presented';
import type { LiveSession } from '@/features/sessions/live-session';
import { ago, epochOf, SECOND } from '@/platform/clock';
import { keyedHash } from '@/platform/crypto/tokens';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { networkOf } from '@/platform/http/network';
import type { Visitor } from '@/platform/http/visitor';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import type { Question } from './consent';

export const POLL_SECONDS = 5;

const GUESSES_PER_PERSON: Limit = { name: 'user-code-guesses', max: 10, seconds: 600 };
const GUESSES_PER_ADDRESS: Limit = { name: 'user-code-guesses-by-address', max: 50, seconds: 600 };

/** What the device asked for, in its code's payload. */
export interface DeviceWishes {
  scope?: string;
  acrValues?: string;
}

export interface DeviceQuestion extends Question {
  needsSecondFactor: boolean;
}

/** The short code that a person types, in any case or width and with any spacing. */
export function hashUserCode({ config }: Services, tenantId: string, typed: string): string {
  const letters = typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z]/g, '');
  return keyedHash(config, 'user-code', tenantId, letters);
}

/** False for a device that asks again too soon. It has a second's slack, for the network. */
export async function admitPoll({ db, clock }: Services, { hash }: StoredToken): Promise<boolean> {
  const due = [{ polledAt: null }, { polledAt: { lte: ago(clock, (POLL_SECONDS - 1) * SECOND) } }];
  const where = { tokenHash: hash, OR: due };
  return (await db.openIdToken.updateMany({ where, data: { polledAt: clock.now() } })).count === 1;
}

export async function describeDeviceRequest(
  services: Services,
  visitor: Visitor,
  session: LiveSession,
  userCode: string,
): Promise<DeviceQuestion> {
  const { client, scope, needsSecondFactor } = await openDeviceRequest(services, visitor, session, userCode);
  return { appId: client.id, appName: client.name, scopes: tellingScopesIn(scope), needsSecondFactor };
}

export async function answerDeviceRequest(
  services: Services,
  visitor: Visitor,
  session: LiveSession,
  { userCode, approve }: { userCode: string; approve: boolean },
): Promise<{ approved: boolean }> {
  const request = await openDeviceRequest(services, visitor, session, userCode);
  const { row, client, scope, authentication } = request;
  if (approve && request.needsSecondFactor)
    throw new AppError('FORBIDDEN', {
      message: 'openid.secondFactor.description',
      values: { app: client.name },
    });

  await inTransaction(services, async (tx) => {
    const entry = { id: newGrantId(), scope, ownSession: true };
    const grant = approve ? await enterApp(tx, visitor, session, client.id, entry) : undefined;
    if (grant && client.thirdParty) await giveConsent(tx, visitor, session, client.id, scope);
    const { at, acr, amr } = authentication;
    const answer = grant ? { scope, acr, amr, authTime: epochOf(at) } : { error: 'access_denied' };
    // Without its user code, a request cannot be answered a second time.
    const { count } = await tx.db.openIdToken.updateMany({
      where: { tokenHash: row.tokenHash, userCodeHash: row.userCodeHash },
      data: { userCodeHash: null, grantId: grant?.id, payload: { ...(row.payload as object), ...answer } },
    });
    if (!count) throw unknownCode();
  });
  return { approved: approve };
}

const unknownCode = () => invalidField('userCode', 'openid.device.unknownCode');

async function openDeviceRequest(
  services: Services,
  visitor: Visitor,
  session: LiveSession,
  userCode: string,
) {
  const { db, clock, limits } = services;
  const { tenantId, userId, tenant } = session;
  const guesses = [
    [GUESSES_PER_PERSON, userId],
    [GUESSES_PER_ADDRESS, networkOf(visitor)],
  ] as const;
  for (const [limit, subject] of guesses) await limits.count(limit, subject);
  const row = await db.openIdToken.findFirst({
    where: {
      tenantId,
      userCodeHash: hashUserCode(services, tenantId, userCode),
      expiresAt: { gt: clock.now() },
    },
  });
  const client = row?.appId && (await findClient(services, tenant.slug, row.appId));
  if (!client) throw unknownCode();
  for (const [limit, subject] of guesses) await limits.refund(limit, subject);

  if (!mayEnter(client, session))
    throw new AppError('FORBIDDEN', {
      message: 'apps.refused.app',
      values: { app: client.name, contact: tenant.name },
    });
  const { scope = '', acrValues } = row.payload as DeviceWishes;
  const authentication = await authenticationOf(services, session, acrValues);
  const needsSecondFactor = wantsSecondFactor(acrValues) && !authentication.secondFactorProved;
  return { row, client, scope, authentication, needsSecondFactor };
}
