import type { PublicKeyCredentialRequestOptionsJSON } from '@simplewebauthn/server';
import type { Services } from '@/platform/services';
import type { Spend } from '../proof';
import { type ChallengeScope, challengeTaker, relyingParty, rememberChallenge } from './challenges';
import { type Assertion, asRefusal } from './credentials';
import { credentialsOf } from './store';

/** Without a user, the passkey is the whole sign-in, and so must check a PIN or biometric. */
export interface PasskeyRequest extends ChallengeScope {
  userId?: string;
}

export async function askForPasskey(
  services: Services,
  { userId, ...scope }: PasskeyRequest,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const { generateAuthenticationOptions } = await import('@simplewebauthn/server');
  const options = await generateAuthenticationOptions({
    rpID: relyingParty(services.config).expectedRPID,
    allowCredentials: userId ? await credentialsOf(services, { tenantId: scope.tenantId, userId }) : [],
    userVerification: userId ? 'preferred' : 'required',
  });
  await rememberChallenge(services, scope, options.challenge);
  return options;
}

export async function judgePasskey(
  services: Services,
  { userId, ...scope }: PasskeyRequest,
  assertion: Assertion,
): Promise<{ userId: string; spend: Spend } | null> {
  const passkey = await services.db.passkey.findFirst({
    where: { tenantId: scope.tenantId, credentialId: assertion.id, userId },
  });
  if (!passkey) return null;
  const { verifyAuthenticationResponse } = await import('@simplewebauthn/server');
  const result = await verifyAuthenticationResponse({
    ...relyingParty(services.config),
    response: { ...assertion, clientExtensionResults: {} },
    expectedChallenge: challengeTaker(services, scope),
    credential: { id: passkey.credentialId, publicKey: passkey.publicKey, counter: Number(passkey.counter) },
    requireUserVerification: !userId,
  }).catch(asRefusal(services));
  if (!result?.verified) return null;

  const counter = result.authenticationInfo.newCounter;
  const spend: Spend = async ({ db, clock }) => {
    // Synced passkeys always report zero. Any other counter must have moved on.
    const { count } = await db.passkey.updateMany({
      where: {
        id: passkey.id,
        counter: counter === 0 ? 0 : { lt: counter },
        doubted: userId ? undefined : false,
      },
      data: { counter, lastUsedAt: clock.now(), doubted: false },
    });
    return count === 1;
  };
  return { userId: passkey.userId, spend };
}
