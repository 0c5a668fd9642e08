import { LRUCache } from 'lru-cache';
import Provider, { type Configuration, type KoaContextWithOIDC } from 'oidc-provider';
import { issuerOf } from '@/features/apps/clients';
import { ACR_VALUES, CLAIMS_BY_SCOPE, personClaims } from '@/features/openid/claims';
import { newGrantId } from '@/features/openid/grants';
import { ALGORITHM, inOrderOfUse, type KeyRing, keyRingOf } from '@/features/openid/keys';
import { isSecretOf, type Presented } from '@/features/openid/presented';
import { ENDPOINTS } from '@/journeys/openid/paths';
import { LOCALES } from '@/messages/locales';
import { secondsUntil } from '@/platform/clock';
import type { Services } from '@/platform/services';
import { adapterFor } from './adapter';
import { portalPolicy } from './interaction';
import { finishReply, watchRefusals } from './outcome';
import { currentVisit, known } from './visit';

/** Building one takes about a millisecond, so a tenant that has dropped out loses little. */
const MAX_PROVIDERS = 250;

const SECONDS = { code: 60, deviceCode: 600, opaque: 3600, machine: 600, jwt: 300, idToken: 3600 };

export interface TenantProvider {
  handle: ReturnType<Provider['callback']>;
  keys: KeyRing;
}

const providers = new LRUCache<string, TenantProvider & { stamp: string }>({ max: MAX_PROVIDERS });

/** A provider holds only an issuer and its keys, and is built again when either has changed. */
export async function providerFor(
  services: Services,
  { tenant, keys: times }: Presented,
): Promise<TenantProvider> {
  const issuer = issuerOf(services.config, tenant.slug);
  const cached = providers.get(issuer);
  if (cached?.stamp === String(inOrderOfUse(times, services.clock.now()).map(({ id }) => id))) return cached;
  const keys = await keyRingOf(services, tenant.id);
  const built = { handle: build(issuer, keys).callback(), keys, stamp: String(keys.map(({ kid }) => kid)) };
  providers.set(issuer, built);
  return built;
}

function build(issuer: string, keys: KeyRing): Provider {
  const provider = new Provider(issuer, configurationOf(issuer, keys));
  // The request that it is handed names the canonical scheme and host, and nobody else's word for them.
  provider.proxy = true;
  provider.Client.prototype.compareClientSecret = (secret) =>
    isSecretOf(known(currentVisit().client), secret);
  // They were judged when they were saved, by a rule that lets one app have both web and native URIs.
  (
    provider.Client as unknown as { Schema: { prototype: { redirectUris(): void } } }
  ).Schema.prototype.redirectUris = () => {};
  provider.use(finishReply);
  watchRefusals(provider);
  return provider;
}

function configurationOf(issuer: string, keys: KeyRing): Configuration {
  return {
    adapter: adapterFor,
    jwks: { keys },
    routes: ENDPOINTS,
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    enabledJWA: { idTokenSigningAlgValues: [ALGORITHM] },
    claims: CLAIMS_BY_SCOPE,
    acrValues: ACR_VALUES,
    conformIdTokenClaims: false,
    allowOmittingSingleRegisteredRedirectUri: false,
    features: {
      clientCredentials: { enabled: true },
      deviceFlow: { enabled: true },
      // Another client's token is never found.
      introspection: { enabled: true, allowedPolicy: () => true },
      revocation: { enabled: true, allowedPolicy: () => true },
      devInteractions: { enabled: false },
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators: { enabled: false },
      // Both kinds of sign-out are Portico's own, since the session is.
      rpInitiatedLogout: { enabled: false },
    },
    discovery: {
      end_session_endpoint: issuer + ENDPOINTS.end_session,
      backchannel_logout_supported: true,
      backchannel_logout_session_supported: true,
      request_parameter_supported: false,
      ui_locales_supported: [...LOCALES],
    },
    pkce: { required: () => known(currentVisit().client).requirePkce },
    clientBasedCORS: (_ctx, origin) =>
      origin !== 'null' &&
      known(currentVisit().client).redirectUris.some((uri) => new URL(uri).origin === origin),
    interactions: { policy: portalPolicy(), url: () => known(currentVisit().nextPage) },
    loadExistingGrant: grantAsked,
    findAccount(_ctx, accountId) {
      const { services, session } = currentVisit();
      return {
        accountId,
        claims: async (_use, scope) => ({
          ...(await personClaims(services, known(session), scope)),
          sub: accountId,
        }),
      };
    },
    // The adapter ties every token to Portico's session, with or without `offline_access`.
    expiresWithSession: () => false,
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: {
      AuthorizationCode: SECONDS.code,
      DeviceCode: SECONDS.deviceCode,
      IdToken: SECONDS.idToken,
      AccessToken: () => Math.min(accessSeconds(SECONDS.opaque), sessionSeconds()),
      ClientCredentials: () => accessSeconds(SECONDS.machine),
      RefreshToken: sessionSeconds,
      // The library asks, though none of these is kept.
      Grant: 1,
      Interaction: 1,
      Session: 1,
    },
    // `finishReply` writes the page.
    renderError: () => {},
  };
}

/** Every request gets a grant of its own, which is stored with its code. Consent is the policy's to ask. */
function grantAsked({ oidc }: KoaContextWithOIDC) {
  const { session, client } = currentVisit();
  const grant = new oidc.provider.Grant({ accountId: known(session).userId, clientId: known(client).id });
  grant.jti = newGrantId();
  grant.addOIDCScope(String(oidc.params?.scope ?? ''));
  return grant;
}

function accessSeconds(opaque: number): number {
  return currentVisit().client?.jwtAccessTokens ? SECONDS.jwt : opaque;
}

function sessionSeconds(): number {
  const { services, session } = currentVisit();
  return secondsUntil(services.clock, known(session).expiresAt);
}
