import type { z } from 'zod';
import { domainsOf } from '@/features/domains/serving';
import { type Allowances, allowancesOf } from '@/features/messaging/allowances';
import type { DomainStatus, PortalDomain, Prisma, Tenant } from '@/platform/db/models';
import { createdPlace, newestFirst, type Page, pageOf } from '@/platform/db/paging';
import { withoutWildcards } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import type { tenantsQuery } from './inputs';
import { customerTenant } from './operator';

export interface ListedTenant extends Pick<Tenant, 'id' | 'slug' | 'name' | 'isDefault' | 'createdAt'> {
  suspended: boolean;
  /** The primary one. */
  domain: string | null;
  domainStatus: DomainStatus | null;
}

export interface TenantDetails extends ListedTenant, Pick<Tenant, keyof Allowances> {
  domains: Array<{ domain: string; status: DomainStatus; primary: boolean }>;
  accounts: number;
  /** What holds while the tenant's own allowance is null. */
  defaultAllowances: Allowances;
}

/** Newest first. */
export async function searchTenants(
  { db }: Services,
  { search, status, ...page }: z.output<typeof tenantsQuery>,
): Promise<Page<ListedTenant>> {
  const where: Prisma.TenantWhereInput = {
    forOperators: false,
    suspendedAt: status && (status === 'active' ? null : { not: null }),
    AND: search ? matching(search) : undefined,
  };
  const rows = await db.tenant.findMany({
    ...newestFirst(where, page),
    include: { domains: { where: { primary: true } } },
  });
  return pageOf(
    rows.map((row) => listed(row, row.domains[0])),
    page.limit,
    createdPlace,
  );
}

export async function describeTenant(services: Services, slug: string): Promise<TenantDetails> {
  const { db, config } = services;
  const tenant = await customerTenant(services, slug);
  const { id: tenantId, mailHourlyCap, smsDailyCap } = tenant;
  const domains = await domainsOf(services, tenantId);
  return {
    ...listed(tenant, domains[0]),
    domains: domains.map(({ hostname, status, primary }) => ({ domain: hostname, status, primary })),
    accounts: await db.user.count({ where: { tenantId, deletedAt: null } }),
    mailHourlyCap,
    smsDailyCap,
    defaultAllowances: allowancesOf(config, null),
  };
}

function matching(search: string): Prisma.TenantWhereInput {
  const contains = withoutWildcards(search);
  // Slugs and domains are stored in lower case, and folding each row's is most of what a search costs.
  const lowered = { contains: contains.toLowerCase() };
  return {
    OR: [
      { slug: lowered },
      { name: { contains, mode: 'insensitive' } },
      { domains: { some: { hostname: lowered } } },
    ],
  };
}

function listed(tenant: Tenant, domain: PortalDomain | undefined): ListedTenant {
  const { id, slug, name, isDefault, createdAt, suspendedAt } = tenant;
  return {
    id,
    slug,
    name,
    suspended: suspendedAt !== null,
    isDefault,
    domain: domain?.hostname ?? null,
    domainStatus: domain?.status ?? null,
    createdAt,
  };
}
