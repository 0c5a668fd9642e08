import { type Adapter, type AdapterPayload, errors } from 'oidc-provider';
import { accessClaims } from '@/features/openid/claims';
import { enterApp, revokeGrant, sessionBehind } from '@/features/openid/grants';
import { signJwt } from '@/features/openid/keys';
import { audienceOf, type Client, isPublic, type TokenKind } from '@/features/openid/presented';
import {
  ACCESS_TOKEN_PREFIX,
  deleteToken,
  type NewToken,
  rotateRefreshToken,
  spendCode,
  storeToken,
} from '@/features/openid/tokens';
import { admitPoll, type DeviceWishes, hashUserCode, POLL_SECONDS } from '@/journeys/openid/device';
import { ENDPOINTS } from '@/journeys/openid/paths';
import { answerReuse, redeemCode } from '@/journeys/openid/redeem';
import { epochOf } from '@/platform/clock';
import { currentVisit, known, type Visit } from './visit';

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

const nothing = async () => undefined;
const KEEPS_NOTHING: Adapter = {
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  upsert: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

/** The library's clients, sessions and grants are views of Portico's rows. It keeps none of its own. */
const VIEWS: Record<string, Partial<Adapter>> = {
  Client: {
    async find(id) {
      const { client } = currentVisit();
      return client?.id === id ? metadataOf(client) : undefined;
    },
  },
  Session: {
    async find(jti) {
      const { session, authentication } = currentVisit();
      if (!session || !authentication) return undefined;
      const { at, acr, amr } = authentication;
      return { jti, accountId: session.userId, loginTs: epochOf(at), acr, amr };
    },
  },
  Grant: {
    async find(jti) {
      const { userId, appId, scope } = known(currentVisit().token?.grant);
      return { jti, accountId: userId, clientId: appId, openid: { scope } };
    },
    async destroy() {
      const { services, token } = currentVisit();
      await revokeGrant(services, known(token?.grant));
    },
  },
  Interaction: {},
};

export function adapterFor(model: string): Adapter {
  const kind = model as TokenKind;
  const tokens: Partial<Adapter> = {
    find: (value) => findToken(currentVisit(), kind, value),
    upsert: (value, payload) => saveToken(currentVisit(), kind, value, payload),
    consume: (value) => consumeToken(currentVisit(), value),
    destroy: () => deleteToken(currentVisit().services, known(currentVisit().token)),
  };
  return { ...KEEPS_NOTHING, ...(VIEWS[model] ?? tokens) };
}

function metadataOf(client: Client): AdapterPayload {
  const hasRedirect = client.redirectUris.length > 0;
  return {
    client_id: client.id,
    application_type: client.native ? 'native' : 'web',
    redirect_uris: client.redirectUris,
    response_types: hasRedirect ? ['code'] : [],
    grant_types: [
      ...(hasRedirect ? ['authorization_code'] : []),
      ...(hasRedirect || client.deviceFlow ? ['refresh_token'] : []),
      ...(client.deviceFlow ? [DEVICE_GRANT] : []),
      ...(client.clientCredentials ? ['client_credentials'] : []),
    ],
    token_endpoint_auth_method: isPublic(client) ? 'none' : 'client_secret_basic',
    // The library wants one, and is never asked to compare it.
    client_secret: client.secretHashes[0],
  };
}

/** A request presents one token, which was read with its client. */
async function findToken(visit: Visit, kind: TokenKind, jti: string): Promise<AdapterPayload | undefined> {
  const { services, client, token, endpoint } = visit;
  // A device is told that its code has expired, and not that it is unknown.
  if (!client || token?.kind !== kind || (token.expired && kind !== 'DeviceCode')) return undefined;
  if (kind === 'ClientCredentials' && !client.clientCredentials) return undefined;
  const { grant, payload } = token;
  const isWaiting = kind === 'DeviceCode' && !grant && !payload.error && !token.expired;
  if (isWaiting && !(await admitPoll(services, token))) throw new errors.SlowDown();

  // A token that is refused only for now can be revoked too.
  if (grant && endpoint !== ENDPOINTS.revocation) {
    visit.session = await sessionBehind(services, client, grant);
    if (!visit.session) return undefined;
  }
  const introspected = endpoint === ENDPOINTS.introspection && {
    aud: audienceOf(client),
    consumed: token.used,
    extra: { ...(payload.extra as object), ...claimsForApi(visit) },
  };
  const person = grant && { grantId: grant.id, accountId: grant.userId, sid: grant.sid };
  return { ...payload, ...person, ...introspected, jti, clientId: client.id } as AdapterPayload;
}

function claimsForApi({ session, tenant }: Visit): Record<string, unknown> {
  return session ? accessClaims(session) : { tenant: tenant.slug };
}

/** Only these are stored, so never the token itself, which the library keeps in `jti`. */
function keptOf(payload: AdapterPayload) {
  const { iat, exp, scope, nonce, acr, amr, authTime, redirectUri, codeChallenge, codeChallengeMethod } =
    payload;
  return {
    iat,
    exp: known(exp),
    scope,
    nonce,
    acr,
    amr,
    authTime,
    redirectUri,
    codeChallenge,
    codeChallengeMethod,
  };
}

async function saveToken(
  visit: Visit,
  kind: TokenKind,
  value: string,
  payload: AdapterPayload,
): Promise<void> {
  // Rotating has stored the successor already.
  if (kind === 'RefreshToken' && visit.reply.refresh_token) return;
  const { services, visitor, session } = visit;
  const client = known(visit.client);
  let token: NewToken = { value, kind, payload: keptOf(payload), grantId: payload.grantId };

  if (kind === 'AuthorizationCode') {
    // An impersonation's tokens end with it, whatever the app.
    const entry = {
      id: known(payload.grantId),
      scope: known(payload.scope),
      ownSession: client.native && !session?.actor,
    };
    await enterApp(services, visitor, known(session), client.id, entry);
  } else if (kind === 'DeviceCode') {
    const { scope, acr_values: acrValues } = payload.params as Record<string, string | undefined>;
    const wishes: DeviceWishes = { scope, acrValues };
    const userCodeHash = hashUserCode(services, client.tenantId, known(payload.userCode));
    token = { ...token, payload: { ...token.payload, ...wishes }, userCodeHash };
    visit.reply.interval = POLL_SECONDS;
  } else if (kind !== 'RefreshToken') {
    token = { ...token, ...(await accessTokenFor(visit, value, payload)) };
    visit.reply.access_token = token.value;
  }
  if (!(await storeToken(services, client, token))) throw new errors.InvalidGrant('the session has ended');
}

/** A JWT is stored by its hash like any other, so Portico's own endpoints can still refuse it at once. */
async function accessTokenFor(visit: Visit, random: string, { iat, exp, scope }: AdapterPayload) {
  const client = known(visit.client);
  const { acr, amr, authTime } = visit.token?.payload ?? {};
  const extra = { acr, amr, auth_time: authTime };
  const payload = { iat, exp: known(exp), scope, extra };
  if (!client.jwtAccessTokens) return { value: ACCESS_TOKEN_PREFIX + random, payload };
  const grant = visit.token?.grant;
  const parties = {
    iss: visit.issuer,
    aud: audienceOf(client),
    sub: grant?.userId ?? client.id,
    client_id: client.id,
  };
  const claims = { ...parties, iat, exp, scope, sid: grant?.sid, ...extra, ...claimsForApi(visit) };
  return { value: await signJwt(visit.keys, 'at+jwt', claims), payload };
}

/** The library reads and then writes, which lets parallel requests through. Here the write decides. */
async function consumeToken(visit: Visit, value: string): Promise<void> {
  const { services, visitor } = visit;
  const token = known(visit.token);
  const { kind, grant } = token;
  // A device that was turned down.
  if (!grant) return void (await spendCode(services, token));

  const session = known(visit.session);
  if (kind === 'RefreshToken') {
    visit.reply.refresh_token = await rotateRefreshToken(services, value, token, session.expiresAt);
    if (visit.reply.refresh_token) return;
  } else {
    visit.session = await redeemCode(services, visitor, token, grant, session);
    if (visit.session) return;
  }
  await answerReuse(services, visitor, kind, grant);
  visit.problem = kind === 'RefreshToken' ? 'refresh_token_reused' : 'code_reused';
  throw new errors.InvalidGrant('already used');
}
