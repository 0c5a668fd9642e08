import { LRUCache } from 'lru-cache';
import type { PublicUser, UserKey } from '@/features/accounts/accounts';
import type { ProxyApp } from '@/features/apps/access';
import { type DomainState, isServing } from '@/features/domains/serving';
import { ago, MINUTE } from '@/platform/clock';
import { hashToken } from '@/platform/crypto/tokens';
import { gathered } from '@/platform/db/gathered';
import { AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { type ActiveOrganization, type FoundSession, readSession, type SessionRow } from './session-rows';
import { hasTimedOut } from './timeouts';

export const RECENT_SIGN_IN: number = 10 * MINUTE;
const NEVER = 0;
/** For how many sessions a process remembers what it has decrypted. */
export const REMEMBERED_SESSIONS = 20_000;
const emails = new LRUCache<string, string>({ max: REMEMBERED_SESSIONS });

export interface LiveSession extends UserKey {
  id: string;
  user: PublicUser;
  tenant: { id: string; slug: string; name: string };
  organization: ActiveOrganization | null;
  /** All of the tenant's, so that forward auth needs no second read. */
  proxyApps: ProxyApp[];
  /** The tenant's domains that are serving: the primary first, and then oldest first. */
  domains: DomainState[];
  /** The first of those, where customers arrive. */
  domain: DomainState | null;
  /** The admin who is seeing the portal as this person. */
  actor: { id: string; name: string | null } | null;
  /** That admin's own session. */
  actorSessionId?: string;
  locales: { account: string | null; tenant: string };
  /** What the ten minutes for sensitive changes count from. */
  authenticatedAt: Date;
  /** Present if the token API's tokens hold the session. */
  app?: { confirmedTokenHash: string | null };
  lastActiveAt: Date;
  expiresAt: Date;
}

/** Read from the database every time: that a session is valid is never cached. */
export async function findLiveSession(services: Services, id: string): Promise<LiveSession | null> {
  const found = await readSession(services, id);
  if (!found) return null;
  const { row, tenant } = found;
  const lastActiveAt = new Date(row.lastActiveAt);
  const expiresAt = new Date(row.expiresAt);
  if (hasTimedOut({ remembered: row.remembered, lastActiveAt, expiresAt }, tenant, services.clock.now()))
    return null;
  if (row.impersonated && !hasActor(services, found)) return null;
  const domains = tenant.domains.filter((domain) => isServing(services, domain));
  const { tenantId, userId, emailVerified, name, role } = row;
  return {
    id,
    tenantId,
    userId,
    user: { id: userId, email: emailIn(services, row), name, role, emailVerified },
    tenant: { id: tenantId, slug: tenant.slug, name: tenant.name },
    organization: row.organization,
    proxyApps: tenant.proxyApps,
    domains,
    domain: domains[0] ?? null,
    actor: row.actor && { id: row.actor.id, name: row.actor.name },
    actorSessionId: row.actor?.sessionId,
    locales: { account: row.locale, tenant: tenant.locale },
    authenticatedAt: new Date(lastProvedAt(row)),
    app: row.heldByApp ? { confirmedTokenHash: row.confirmedTokenHash } : undefined,
    lastActiveAt,
    expiresAt,
  };
}

function lastProvedAt(row: SessionRow): number {
  if (row.impersonated) return NEVER;
  // An app's access token may pass through other hosts, so its sign-in is never recent.
  return row.heldByApp ? (row.tokenConfirmedAt ?? NEVER) : row.authenticatedAt;
}

/** An impersonation lasts no longer than the admin's own session. */
function hasActor({ clock }: Services, { row, tenant }: FoundSession): boolean {
  if (!row.actor) return false;
  const { remembered, lastActiveAt, expiresAt } = row.actor;
  const own = { remembered, lastActiveAt: new Date(lastActiveAt), expiresAt: new Date(expiresAt) };
  return !hasTimedOut(own, tenant, clock.now());
}

/** Decrypting is a tenth of a check, and what a ciphertext holds never changes. */
function emailIn({ cipher }: Services, { emailEncrypted }: SessionRow): string | null {
  if (!emailEncrypted) return null;
  const known = emails.get(emailEncrypted);
  if (known) return known;
  const email = cipher.decrypt(emailEncrypted);
  emails.set(emailEncrypted, email);
  return email;
}

// A row that is locked is left for the next request, so that a check waits for nobody and cannot deadlock.
const MARK_ACTIVE = `
  UPDATE sessions SET last_active_at = $2 WHERE id = ANY(ARRAY(
    SELECT id FROM sessions WHERE id = ANY($1) AND last_active_at <= $3 FOR NO KEY UPDATE SKIP LOCKED))`;

const writeActive = gathered(({ pool, clock }: Services, ids: string[]) =>
  pool.query(MARK_ACTIVE, [ids, clock.now(), ago(clock, MINUTE)]),
);

/** Writes at most once a minute for a session, so the idle timeout may come up to a minute early. */
export async function markActive(services: Services, session: LiveSession): Promise<void> {
  if (session.lastActiveAt.getTime() > services.clock.now().getTime() - MINUTE) return;
  // An admin who is busy as a customer is not idle.
  const ids = session.actorSessionId ? [session.actorSessionId, session.id] : [session.id];
  await Promise.all(ids.map((id) => writeActive(services, id)));
}

export function assertRecentSignIn({ clock }: Services, { authenticatedAt }: LiveSession): void {
  if (authenticatedAt <= ago(clock, RECENT_SIGN_IN)) throw new AppError('REAUTHENTICATION_REQUIRED');
}

/** For an app that has just given the password again. */
export async function confirmAccessToken(
  { db, clock }: Services,
  { bearer }: Visitor,
  { id, tenantId, app }: LiveSession,
): Promise<void> {
  if (!app || !bearer) return;
  await db.session.updateMany({
    where: { id, tenantId },
    data: { confirmedTokenHash: hashToken(bearer), tokenConfirmedAt: clock.now() },
  });
}

/** Only the access token that came with the password is recent, so a stolen one gains nothing from it. */
export function asHeldBy({ bearer }: Visitor, session: LiveSession): LiveSession {
  const confirmed = session.app?.confirmedTokenHash;
  const isAnotherToken = confirmed && confirmed !== hashToken(bearer ?? '');
  return isAnotherToken ? { ...session, authenticatedAt: new Date(NEVER) } : session;
}
