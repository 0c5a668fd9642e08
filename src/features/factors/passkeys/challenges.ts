import { fromNow, MINUTE } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { hashToken } from '@/platform/crypto/tokens';
import type { Services } from '@/platform/services';

export interface ChallengeScope {
  tenantId: string;
  scope: string;
}

/** Passkeys belong to the canonical host, so one serves every vanity domain and outlives a change of domain. */
export function relyingParty({ canonicalUrl }: Config): { expectedRPID: string; expectedOrigin: string } {
  return { expectedRPID: canonicalUrl.hostname, expectedOrigin: canonicalUrl.origin };
}

export async function rememberChallenge(
  { db, clock }: Services,
  scope: ChallengeScope,
  challenge: string,
): Promise<void> {
  await db.passkeyChallenge.create({
    data: { ...scope, challengeHash: hashToken(challenge), expiresAt: fromNow(clock, 15 * MINUTE) },
  });
}

/** The `expectedChallenge` of SimpleWebAuthn: true once for a challenge issued in this scope. */
export function challengeTaker(
  { db, clock }: Services,
  scope: ChallengeScope,
): (challenge: string) => Promise<boolean> {
  return async (challenge) => {
    const { count } = await db.passkeyChallenge.deleteMany({
      where: { ...scope, challengeHash: hashToken(challenge), expiresAt: { gt: clock.now() } },
    });
    return count === 1;
  };
}
