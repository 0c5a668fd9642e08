import { normalizeEmail } from '@/features/accounts/email';
import {
  addressesOf,
  findConnection,
  openConnections,
  settingsOf,
  type TenantConnection,
} from '@/features/connections/connections';
import { Stopped, troubleOf } from '@/features/connections/problems';
import { holderOfEmail } from '@/features/connections/standing';
import { authenticate } from '@/features/sessions/authenticate';
import { isAdmin } from '@/features/tenants/roles';
import { requireOpenTenant } from '@/features/tenants/tenants';
import { beginSignIn } from '@/integrations/identity-providers/sign-in';
import { markBrowser } from '@/journeys/handoff/nonce';
import type { Caller } from '@/journeys/self-service/caller';
import { waysInOf } from '@/journeys/self-service/ways-in';
import { isLocale } from '@/messages/locales';
import { newToken } from '@/platform/crypto/tokens';
import type { Connection } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import { networkOf } from '@/platform/http/network';
import { safeReturnPath } from '@/platform/http/return-path';
import type { Visitor } from '@/platform/http/visitor';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { type Errand, saveFlow } from './flows';
import { openConnection } from './keeper';
import { settingsPathOf } from './paths';
import { turnBack } from './turn-back';

// An office shares one address, and its people arrive together.
export const TRIPS_PER_ADDRESS: Limit = { name: 'sso-trips', max: 600, seconds: 300 };
const LOOK_UPS_PER_ADDRESS: Limit = { name: 'sso-look-ups', max: 1200, seconds: 300 };

/** One browser's request about one connection. Cookies for the reply go in `headers`. */
export interface Visit {
  visitor: Visitor;
  headers: Headers;
  connection: TenantConnection;
}

/** Only the domain decides, so the answer is the same whether or not the account exists. */
export async function discoverProvider(
  services: Services,
  visitor: Visitor,
  input: { email: string; tenant?: string },
): Promise<{ connection: Pick<Connection, 'id' | 'name'> | null }> {
  await services.limits.count(LOOK_UPS_PER_ADDRESS, networkOf(visitor));
  const tenant = await requireOpenTenant(services, input.tenant);
  const email = normalizeEmail(input.email);
  const held = email && (await holderOfEmail(services, tenant.id, email));
  const [oldest] = held ? await openConnections(services, tenant.id, held.organizationId) : [];
  return { connection: oldest ? { id: oldest.id, name: oldest.name } : null };
}

/** For `GET /auth/sso/{id}`. Returns where the browser goes. */
export async function beginFromLink(
  services: Services,
  visit: Visit,
  query: URLSearchParams,
): Promise<string> {
  const { visitor, connection } = visit;
  const lang = [query.get('lang')].find(isLocale);
  const purpose = (['test', 'confirm'] as const).find((name) => query.get(name) === '1');
  if (!purpose) {
    const returnPath = safeReturnPath(query.get('redirect'));
    const errand = { purpose: 'signIn', returnPath, lang, fresh: query.get('again') === '1' } as const;
    return beginTrip(services, visit, errand, normalizeEmail(query.get('email') ?? ''));
  }

  const session = await authenticate(services, visitor);
  if (session?.tenantId !== connection.tenantId || session.actor || session.app)
    throw new AppError('UNAUTHORIZED');
  const errand = { purpose, sessionId: session.id, lang, fresh: purpose === 'confirm' };
  if (purpose === 'confirm') return beginTrip(services, visit, errand, session.user.email ?? undefined);
  const isOwner = !isAdmin(session.user);
  await openConnection(
    services,
    { tenant: connection.tenant, origin: visitor, session, isOwner },
    connection.id,
  );
  return beginTrip(services, visit, { ...errand, returnPath: settingsPathOf(connection, !isOwner) });
}

/** A mutation and not a link, or another site could have a person link whoever the provider has signed in. */
export async function beginLink(
  services: Services,
  caller: Caller,
  headers: Headers,
  { connectionId, returnPath }: { connectionId: string; returnPath?: string },
): Promise<{ redirectTo: string }> {
  const { linkable } = await waysInOf(services, caller);
  const connection =
    linkable.some(({ id }) => id === connectionId) && (await findConnection(services, connectionId));
  if (!connection) throw new AppError('NOT_FOUND');
  const errand = {
    purpose: 'link',
    sessionId: caller.session.id,
    returnPath: safeReturnPath(returnPath),
  } as const;
  return { redirectTo: await beginTrip(services, { visitor: caller.visitor, headers, connection }, errand) };
}

async function beginTrip(
  services: Services,
  visit: Visit,
  errand: Errand,
  loginHint?: string,
): Promise<string> {
  const { config, limits } = services;
  const { visitor, headers, connection } = visit;
  await limits.count(TRIPS_PER_ADDRESS, networkOf(visitor));
  try {
    if (!connection.enabled && errand.purpose !== 'test') throw new Stopped('turned_off');
    const settings = settingsOf(services, connection);
    if (!settings) throw new Stopped('incomplete');
    const state = newToken();
    const request = { ...addressesOf(config, connection), state, loginHint, fresh: errand.fresh };
    const { url, remembered } = await beginSignIn(services, settings, request);
    const nonceHash = markBrowser(config, visitor, headers);
    const { trustVersion } = connection;
    await saveFlow(services, connection, 'begun', { ...errand, nonceHash, trustVersion, remembered }, state);
    return url;
  } catch (error) {
    return turnBack(services, visitor, connection, errand, troubleOf(error));
  }
}
