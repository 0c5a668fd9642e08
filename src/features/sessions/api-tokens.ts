import { getAccount } from '@/features/accounts/accounts';
import { recordEvent } from '@/features/audit/record';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { findLiveSession, markActive } from './live-session';
import { type Grant, mintAccessToken } from './mint';
import { endSessions } from './revoke';

export interface ApiTokens {
  accessToken: string;
  refreshToken: string;
  expiresIn: number;
}

export async function issueApiTokens(services: Services, grant: Grant): Promise<ApiTokens> {
  const refreshToken = newToken();
  await services.db.refreshToken.create({
    data: {
      tenantId: grant.account.tenantId,
      sessionId: grant.session.id,
      tokenHash: hashToken(refreshToken),
    },
  });
  return { ...(await mintAccessToken(services, grant)), refreshToken };
}

/** A refresh token works once. A second use means that two parties hold it, so the session ends for both. */
export async function refreshApiTokens(
  services: Services,
  visitor: Visitor,
  refreshToken: string,
): Promise<ApiTokens> {
  const tokenHash = hashToken(refreshToken);
  const known = await services.db.refreshToken.findUnique({ where: { tokenHash } });
  const session = known && (await findLiveSession(services, known.sessionId));
  if (!session) throw new AppError('UNAUTHORIZED');
  await markActive(services, session);

  const tokens = await inTransaction(services, async (tx) => {
    // Session first, as a revocation does, or the two could deadlock.
    await tx.db.$executeRaw`SELECT FROM sessions WHERE id = ${session.id} FOR UPDATE`;
    const { count } = await tx.db.refreshToken.updateMany({
      where: { tokenHash, usedAt: null },
      data: { usedAt: tx.clock.now() },
    });
    if (count) return issueApiTokens(tx, { account: await getAccount(tx, session), session });
    const ended = await endSessions(tx, visitor, session, {
      only: session.id,
      reason: 'refresh_token_reused',
    });
    if (ended) await recordEvent(tx, visitor, 'REFRESH_TOKEN_REUSED', session, { sessionId: session.id });
    return null;
  });
  if (!tokens) throw new AppError('UNAUTHORIZED', { reason: 'refresh_token_reused' });
  return tokens;
}
