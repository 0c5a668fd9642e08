import type {
  PublicKeyCredentialCreationOptionsJSON,
  RegistrationResponseJSON,
} from '@simplewebauthn/server';
import { type Account, keyOf } from '@/features/accounts/accounts';
import { identifierOf } from '@/features/accounts/contacts';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { challengeTaker, relyingParty, rememberChallenge } from './challenges';
import { type Attestation, asRefusal } from './credentials';
import { credentialsOf, type NewPasskey } from './store';

const MAX_PASSKEYS = 20;

const scopeOf = ({ tenantId, id }: Account) => ({ tenantId, scope: `enrol:${id}` });

export async function beginPasskeySetup(
  services: Services,
  account: Account,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const existing = await credentialsOf(services, keyOf(account));
  if (existing.length >= MAX_PASSKEYS) {
    throw new AppError('CONFLICT', { message: 'errors.tooManyPasskeys', values: { max: MAX_PASSKEYS } });
  }
  const { generateRegistrationOptions } = await import('@simplewebauthn/server');
  const identifier = identifierOf(services, account) ?? undefined;
  const options = await generateRegistrationOptions({
    rpID: relyingParty(services.config).expectedRPID,
    rpName: account.tenant.name,
    userID: new TextEncoder().encode(account.id),
    // Every tenant's passkeys share one site in the browser's list, so the name says which tenant.
    userName: `${identifier} (${account.tenant.name})`,
    userDisplayName: account.name ?? identifier,
    attestationType: 'none',
    excludeCredentials: existing,
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
  });
  await rememberChallenge(services, scopeOf(account), options.challenge);
  return options;
}

export async function judgePasskeySetup(
  services: Services,
  account: Account,
  attestation: Attestation,
  name: string,
): Promise<NewPasskey | null> {
  const { verifyRegistrationResponse } = await import('@simplewebauthn/server');
  const response = await withoutStatement(attestation).catch(asRefusal(services));
  if (!response) return null;
  const result = await verifyRegistrationResponse({
    ...relyingParty(services.config),
    response,
    expectedChallenge: challengeTaker(services, scopeOf(account)),
    requireUserVerification: false,
  }).catch(asRefusal(services));
  if (!result?.verified) return null;

  const { id: credentialId, publicKey, counter, transports = [] } = result.registrationInfo.credential;
  return { credentialId, publicKey, counter, transports, name };
}

/**
 * Portico asks for no statement of who made the authenticator, and drops one that comes anyway, as a browser
 * may. Checking it would have SimpleWebAuthn fetch whatever revocation lists its certificates name.
 */
async function withoutStatement({ response, ...credential }: Attestation): Promise<RegistrationResponseJSON> {
  const { decodeAttestationObject, isoBase64URL, isoCBOR } = await import('@simplewebauthn/server/helpers');
  const authData = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject)).get('authData');
  const bare = new Map<string, string | Uint8Array | Map<string, string>>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', authData],
  ]);
  const attestationObject = isoBase64URL.fromBuffer(isoCBOR.encode(bare));
  return {
    ...credential,
    response: { ...response, attestationObject },
    clientExtensionResults: {},
  } as RegistrationResponseJSON;
}
