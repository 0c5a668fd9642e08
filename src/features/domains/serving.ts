import { ago, HOUR } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { gatheredRead } from '@/platform/db/gathered';
import type { PortalDomain } from '@/platform/db/models';
import type { Services } from '@/platform/services';

/** How long a domain may go without a successful DNS check before it fails closed. */
export const UNVERIFIED_LIMIT: number = 72 * HOUR;

export type DomainAddress = Pick<PortalDomain, 'hostname' | 'port'>;
export type DomainState = Pick<PortalDomain, 'id' | 'hostname' | 'port' | 'status' | 'lastVerifiedAt'>;

export function needsNoDns({ local }: Config, hostname: string): boolean {
  return local && hostname.endsWith('.localhost');
}

/** Whether people may be handed to this domain and be signed in on it. */
export function isServing(
  { config, clock }: Services,
  domain: Pick<DomainState, 'hostname' | 'status' | 'lastVerifiedAt'>,
): boolean {
  if (domain.status !== 'active') return false;
  if (needsNoDns(config, domain.hostname)) return true;
  return domain.lastVerifiedAt !== null && domain.lastVerifiedAt > ago(clock, UNVERIFIED_LIMIT);
}

/** The primary one first, and then oldest first. The session check's query keeps the same order. */
export function domainsOf({ db }: Services, tenantId: string): Promise<PortalDomain[]> {
  return db.portalDomain.findMany({
    where: { tenantId },
    orderBy: [{ primary: 'desc' }, { createdAt: 'asc' }, { id: 'asc' }],
  });
}

export function primaryDomainOf({ db }: Services, tenantId: string): Promise<PortalDomain | null> {
  return db.portalDomain.findFirst({ where: { tenantId, primary: true } });
}

/** Where customers arrive: the primary domain, or while that is not serving, the oldest that is. */
export async function servingDomainOf(services: Services, tenantId: string): Promise<PortalDomain | null> {
  return (await domainsOf(services, tenantId)).find((domain) => isServing(services, domain)) ?? null;
}

export async function findServingDomain(
  services: Services,
  tenantId: string,
  hostname: string,
): Promise<PortalDomain | null> {
  const domain = await services.db.portalDomain.findFirst({ where: { tenantId, hostname } });
  return domain && isServing(services, domain) ? domain : null;
}

export type HostDomain = DomainState & { primary: boolean; tenantId: string; tenant: { slug: string } };

// The enum lists `active` before the statuses that a former holder may have.
const READ_HOSTS = `
  SELECT d.* FROM unnest((SELECT $1::text[])) AS wanted, LATERAL (
    SELECT d.id, d.domain AS hostname, d.port, d.status, d.last_verified_at AS "lastVerifiedAt",
      d.is_primary AS primary, d.tenant_id AS "tenantId", json_build_object('slug', t.slug) AS tenant
    FROM portal_domains d JOIN tenants t ON t.id = d.tenant_id
    WHERE d.domain = wanted AND d.status <> 'pending_dns' AND t.suspended_at IS NULL
    ORDER BY d.status LIMIT 1
  ) d`;

const readHost = gatheredRead(READ_HOSTS, (rows: HostDomain[]) => rows.map((row) => [row.hostname, row]));

/** The domain that a Host header names, serving or not. A claim that was never proved names nothing. */
export async function findDomainByHost(services: Services, hostname: string): Promise<HostDomain | null> {
  return (await readHost(services, hostname)) ?? null;
}

export function vanityOrigin({ canonicalUrl }: Config, { hostname, port }: DomainAddress): string {
  const url = new URL(canonicalUrl);
  url.hostname = hostname;
  if (port) url.port = String(port);
  return url.origin;
}
