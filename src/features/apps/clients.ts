import { type Origin, recordEvent } from '@/features/audit/record';
import { changedFields } from '@/platform/changed-fields';
import { fromNow, HOUR } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import type { OpenIdClient } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { canonicalLink } from '@/platform/http/urls';
import { parseOutboundUrl } from '@/platform/outbound/url';
import type { Services } from '@/platform/services';
import { type ClientChanges, clientSettingsInput } from './inputs';
import { hasOwnScheme, parseRedirectUris } from './redirect-uris';

type ClientKey = Pick<OpenIdClient, 'tenantId' | 'appId'>;

export type ClientSettings = Pick<OpenIdClient, keyof ClientChanges>;

export interface ClientSummary extends ClientSettings {
  clientId: string;
  issuer: string;
  public: boolean;
  /** Until then, the secret before the current one works too. */
  previousSecretExpiresAt: Date | null;
}

const SETTINGS = clientSettingsInput.keyof().options;

export function issuerOf(config: Config, slug: string): string {
  return canonicalLink(config, `/o/${slug}`);
}

/** The settings that `source` gives a value. */
function settingsIn<Source extends ClientChanges>(source: Source): Pick<Source, keyof ClientChanges> {
  const given = SETTINGS.filter((name) => source[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, source[name]])) as Source;
}

export function summarizeClient(
  { config, clock }: Services,
  slug: string,
  client: OpenIdClient,
): ClientSummary {
  const overlapEnd = client.previousSecretExpiresAt;
  return {
    clientId: client.appId,
    issuer: issuerOf(config, slug),
    public: !client.secretHash,
    ...settingsIn(client),
    previousSecretExpiresAt: overlapEnd && overlapEnd > clock.now() ? overlapEnd : null,
  };
}

export function refuseClientSettings(input: ClientChanges & { public?: boolean }): void {
  const field = [...SETTINGS, 'public' as const].find((name) => input[name] !== undefined);
  if (field) throw invalidField(field, 'apps.errors.oidcOnly');
}

/** Returns the secret, which is not told again. */
export async function createClient(
  tx: Services,
  key: ClientKey,
  input: ClientChanges & { public?: boolean },
): Promise<string | undefined> {
  // Version 0.1 would end sessions without telling their apps.
  await refuseWhileOlderRuns(tx, '0.2.0');
  const { redirectUris = [], public: isPublic = false } = input;
  // Anyone can start a public app's flows, and could send people a device code in its name.
  const flowsBySecret = redirectUris.length > 0 && !isPublic;
  const defaults: ClientSettings = {
    redirectUris,
    postLogoutRedirectUris: [],
    backchannelLogoutUri: null,
    native: redirectUris.some(hasOwnScheme),
    thirdParty: false,
    requirePkce: true,
    deviceFlow: flowsBySecret,
    clientCredentials: flowsBySecret,
    jwtAccessTokens: false,
    apiUrl: null,
  };
  const settings = parseSettings(tx.config, defaults, input, isPublic);
  const secret = isPublic ? undefined : newToken();
  await tx.db.openIdClient.create({ data: { ...key, ...settings, secretHash: secret && hashToken(secret) } });
  return secret;
}

/** Returns the names of the settings that changed. */
export async function updateClient(tx: Services, key: ClientKey, input: ClientChanges): Promise<string[]> {
  const client = await getClient(tx, key);
  const data = parseSettings(tx.config, settingsIn(client), input, !client.secretHash);
  const changed = changedFields<ClientSettings>(client, data);
  if (changed.length > 0) await tx.db.openIdClient.updateMany({ where: key, data });
  return changed;
}

export async function getClient({ db }: Services, { tenantId, appId }: ClientKey): Promise<OpenIdClient> {
  const client = await db.openIdClient.findFirst({ where: { tenantId, appId } });
  if (!client) throw new AppError('NOT_FOUND');
  return client;
}

/** The old secret works beside the new one for `overlapHours`, so that the app can switch with no gap. */
export function rotateClientSecret(
  services: Services,
  origin: Origin,
  { tenantId, appId }: ClientKey,
  overlapHours: number,
): Promise<{ clientSecret: string }> {
  const clientSecret = newToken();
  return inTransaction(services, async (tx) => {
    const { secretHash } = await getClient(tx, { tenantId, appId });
    if (!secretHash) throw new AppError('CONFLICT', { message: 'apps.errors.hasNoSecret' });
    await tx.db.$executeRaw`
      UPDATE openid_clients
      SET secret_hash = ${hashToken(clientSecret)}, previous_secret_hash = secret_hash,
        previous_secret_expires_at = ${fromNow(tx.clock, overlapHours * HOUR)}
      WHERE app_id = ${appId} AND tenant_id = ${tenantId}`;
    await recordEvent(tx, origin, 'APP_SECRET_ROTATED', { tenantId }, { appId, overlapHours });
    return { clientSecret };
  });
}

function parseSettings(
  config: Config,
  before: ClientSettings,
  input: ClientChanges,
  isPublic: boolean,
): ClientSettings {
  const settings = { ...before, ...settingsIn(input) };
  const { redirectUris, deviceFlow, clientCredentials, requirePkce } = settings;
  if (redirectUris.length === 0 && !deviceFlow && !clientCredentials)
    throw invalidField('redirectUris', 'apps.errors.noFlow');
  if (isPublic && !requirePkce) throw invalidField('requirePkce', 'apps.errors.publicNeedsPkce');
  if (isPublic && clientCredentials) throw invalidField('clientCredentials', 'apps.errors.hasNoSecret');
  for (const field of ['redirectUris', 'postLogoutRedirectUris'] as const)
    settings[field] = parseRedirectUris(field, settings[field], isPublic);
  if (input.backchannelLogoutUri)
    settings.backchannelLogoutUri = parseOutboundUrl(
      config,
      input.backchannelLogoutUri,
      'backchannelLogoutUri',
    ).href;
  if (input.apiUrl && !(/^https?:\/\/[!-~]+$/.test(input.apiUrl) && URL.canParse(input.apiUrl)))
    throw invalidField('apiUrl', 'apps.errors.url');
  return settings;
}
