import type { ProxyApp } from '@/features/apps/access';
import type { DomainState } from '@/features/domains/serving';
import { ADMIN_ROLE } from '@/features/tenants/roles';
import { gatheredRead } from '@/platform/db/gathered';
import { ON_PRIMARY } from '@/platform/db/primary';
import type { Services } from '@/platform/services';

/** The organization that a session acts for, and the person's role in it. */
export interface ActiveOrganization {
  id: string;
  name: string;
  role: string;
}

/** What all of a tenant's sessions share. */
interface TenantPart {
  id: string;
  slug: string;
  name: string;
  locale: string;
  sessionIdleMinutes: number;
  proxyApps: ProxyApp[];
  /** The active ones: the primary first, and then oldest first. */
  domains: DomainState[];
}

/** Times are milliseconds, which parse faster than dates. */
export interface SessionRow {
  id: string;
  tenantId: string;
  userId: string;
  remembered: boolean;
  authenticatedAt: number;
  heldByApp: boolean;
  confirmedTokenHash: string | null;
  tokenConfirmedAt: number | null;
  lastActiveAt: number;
  expiresAt: number;
  emailEncrypted: string | null;
  emailVerified: boolean;
  name: string | null;
  role: string;
  locale: string | null;
  organization: ActiveOrganization | null;
  /** For an impersonation, the admin and their own session. */
  actor: ActorRow | null;
  /** With no `actor`, what the impersonation rested on is gone. */
  impersonated: boolean;
}

interface ActorRow {
  id: string;
  name: string | null;
  sessionId: string;
  remembered: boolean;
  lastActiveAt: number;
  expiresAt: number;
}

const millis = (column: string) => `(date_part('epoch', ${column}) * 1000)::bigint`;

const THROUGH_ITS_CONNECTION =
  'FROM connections WHERE id = s.connection_id AND organization_id = o.id LIMIT 1';

// Of the memberships whose policy the session meets: the one last entered, or else the oldest.
const ACTIVE_ORGANIZATION = `
  SELECT json_build_object('id', o.id, 'name', o.name, 'role', m.role)
  FROM organization_members m
  JOIN LATERAL (SELECT * FROM organizations WHERE id = m.organization_id LIMIT 1) o ON true
  WHERE m.user_id = s.user_id
    AND (s.second_factor_proved OR NOT o.require_second_factor OR (SELECT trust_second_factor ${THROUGH_ITS_CONNECTION}))
    AND (NOT o.require_provider OR s.actor_id IS NOT NULL OR (SELECT true ${THROUGH_ITS_CONNECTION}))
  ORDER BY o.id IS DISTINCT FROM s.organization_id, m.created_at, o.id LIMIT 1`;

// Each LIMIT forces a look-up, where the planner would scan every tenant or, after an import, every user.
// The last subquery hides the number of ids, or PostgreSQL would plan afresh for every batch.
const SESSIONS = `
  SELECT s.id, s.tenant_id AS "tenantId", s.user_id AS "userId", s.remembered,
    ${millis('s.authenticated_at')} AS "authenticatedAt", ${millis('s.last_active_at')} AS "lastActiveAt",
    ${millis('s.expires_at')} AS "expiresAt",
    (SELECT true FROM refresh_tokens WHERE session_id = s.id LIMIT 1) IS NOT NULL AS "heldByApp",
    s.confirmed_token_hash AS "confirmedTokenHash", ${millis('s.token_confirmed_at')} AS "tokenConfirmedAt",
    u.email AS "emailEncrypted", u.email_verified AS "emailVerified", u.name, u.role, u.locale,
    (${ACTIVE_ORGANIZATION}) AS organization,
    CASE WHEN s.actor_id IS NOT NULL AND u.role <> '${ADMIN_ROLE}' THEN (
      SELECT json_build_object('id', a.id, 'name', a.name, 'sessionId', own.id, 'remembered', own.remembered,
        'lastActiveAt', ${millis('own.last_active_at')}, 'expiresAt', ${millis('own.expires_at')})
      FROM sessions own, users a, tenants t
      WHERE own.id = s.actor_session_id AND own.impersonation_id = s.id AND a.id = s.actor_id
        AND a.role = '${ADMIN_ROLE}' AND a.active AND a.deleted_at IS NULL AND t.id = s.tenant_id AND t.impersonation
    ) END AS actor, s.actor_id IS NOT NULL AS impersonated
  FROM sessions s
  JOIN LATERAL (SELECT * FROM users WHERE id = s.user_id AND active AND deleted_at IS NULL LIMIT 1) u ON true
  WHERE s.id = ANY((SELECT $1::text[])::text[])`;

const TENANT = `
  SELECT t.id, t.slug, t.name, t.default_locale AS locale, t.session_idle_minutes AS "sessionIdleMinutes",
    ARRAY(SELECT json_build_object('name', name, 'contact', contact, 'hostname', hostname,
        'pathPrefix', path_prefix, 'allow', allow, 'admitAdmins', admit_admins)
      FROM apps WHERE tenant_id = t.id AND kind = 'proxy') AS "proxyApps",
    ARRAY(SELECT json_build_object('id', id, 'hostname', domain, 'port', port, 'status', status,
        'lastVerifiedAt', ${millis('last_verified_at')})
      FROM portal_domains WHERE tenant_id = t.id AND status = 'active'
      ORDER BY is_primary DESC, created_at, id) AS domains
  FROM tenants t WHERE t.id = found."tenantId" AND t.suspended_at IS NULL LIMIT 1`;

// One row for each tenant, in JSON, which Node parses several times as fast as pg reads columns.
const READ_SESSIONS = `
  SELECT to_json(tenant) AS tenant, found.sessions
  FROM (SELECT "tenantId", json_agg(session) AS sessions FROM (${SESSIONS} OFFSET 0) session GROUP BY 1) found,
    LATERAL (${TENANT}) tenant
  WHERE ${ON_PRIMARY}`;

interface StoredTenant {
  tenant: Omit<TenantPart, 'domains'> & {
    domains: Array<Omit<DomainState, 'lastVerifiedAt'> & { lastVerifiedAt: number | null }>;
  };
  sessions: SessionRow[];
}

export interface FoundSession {
  row: SessionRow;
  tenant: TenantPart;
}

function sessionsOf({ tenant: stored, sessions }: StoredTenant): Array<[string, FoundSession]> {
  const domains = stored.domains.map((domain) => ({
    ...domain,
    lastVerifiedAt: domain.lastVerifiedAt ? new Date(domain.lastVerifiedAt) : null,
  }));
  const tenant = { ...stored, domains };
  return sessions.map((row) => [row.id, { row, tenant }]);
}

/** Finds a session whose account and tenant may sign in. */
export const readSession: (services: Services, id: string) => Promise<FoundSession | undefined> =
  gatheredRead(READ_SESSIONS, (tenants: StoredTenant[]) => tenants.flatMap(sessionsOf));
