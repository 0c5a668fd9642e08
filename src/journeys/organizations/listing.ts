import { recordEvent } from '@/features/audit/record';
import { MAX_COUNT, MAX_ORGANIZATION_NAME } from '@/features/organizations/limits';
import {
  changingOrganizations,
  ensureOrganizations,
  type OrganizationSummary,
  refuseBesideOlderRelease,
  summarizeOrganization,
} from '@/features/organizations/organizations';
import { MEMBER } from '@/features/organizations/roles';
import { ADMIN_ROLE } from '@/features/tenants/roles';
import type { Admin } from '@/journeys/admin/admin';
import type { Prisma } from '@/platform/db/models';
import { createdPlace, newestFirst, type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import { tidyLine, withoutWildcards } from '@/platform/inputs';
import type { Services } from '@/platform/services';

const ACCOUNTS_AT_ONCE = 100;
/** One call stops after the batch that reaches either. */
export const FILLED_IN_ONE_CALL = { accounts: 5000, organizations: 500 } as const;

export interface ListedOrganization extends OrganizationSummary {
  memberCount: number;
  /** One of its email domains waits for an admin. */
  awaitsApproval: boolean;
}

export async function listOrganizations(
  services: Services,
  { tenant }: Admin,
  { search, externalId, ...page }: PageQuery & { search?: string; externalId?: string },
): Promise<Page<ListedOrganization>> {
  const where: Prisma.OrganizationWhereInput = { tenantId: tenant.id, externalId };
  if (search) {
    const contains = withoutWildcards(search);
    where.AND = { OR: [{ name: { contains, mode: 'insensitive' } }, { externalId: search }] };
  }
  const rows = await services.db.organization.findMany({
    ...newestFirst(where, page),
    include: { domains: { where: { status: 'awaiting_approval' } } },
  });
  const counts = await services.db.membership.groupBy({
    by: ['organizationId'],
    where: { tenantId: tenant.id, organizationId: { in: rows.map(({ id }) => id) } },
    _count: true,
  });
  const listed = rows.map((row) => ({
    ...summarizeOrganization(services, row),
    memberCount: counts.find(({ organizationId }) => organizationId === row.id)?._count ?? 0,
    awaitsApproval: row.domains.length > 0,
  }));
  return pageOf(listed, page.limit, createdPlace);
}

export interface Filled {
  organizationsCreated: number;
  membersAdded: number;
  /** People for whom a limit left no room, or whose `companyId` is blank or too long. */
  skipped: number;
  /** Null once every account has been read. */
  nextCursor: string | null;
}

/** Safe to repeat: it adds only what is missing, and nobody who left or was removed. */
export async function fillFromCompanyIds(
  services: Services,
  { tenant, origin }: Admin,
  cursor = '',
): Promise<Filled> {
  await refuseBesideOlderRelease(services);
  const tenantId = tenant.id;
  const filled = { organizationsCreated: 0, membersAdded: 0, skipped: 0 };
  let after: string | undefined = cursor;
  for (let read = 0; after !== undefined; read += ACCOUNTS_AT_ONCE) {
    const { accounts, organizations } = FILLED_IN_ONE_CALL;
    if (read >= accounts || filled.organizationsCreated >= organizations) break;
    const id: { gt: string } = { gt: after };
    after = await changingOrganizations(services, tenantId, async (tx): Promise<string | undefined> => {
      const users = await tx.db.user.findMany({
        where: { tenantId, id, companyId: { not: null }, deletedAt: null, role: { not: ADMIN_ROLE } },
        select: { id: true, companyId: true, memberships: true, joinRequests: true },
        orderBy: { id: 'asc' },
        take: ACCOUNTS_AT_ONCE,
      });
      const companies = users.map(({ companyId }) => tidyLine(companyId ?? ''));
      const usable = companies.filter((company) => company && company.length <= MAX_ORGANIZATION_NAME);
      const { ids, created } = await ensureOrganizations(tx, origin, tenantId, usable);
      const data = users.flatMap(({ id: userId, memberships, joinRequests }, index) => {
        const organizationId = ids.get(companies[index] ?? '');
        if ([...memberships, ...joinRequests].some((row) => row.organizationId === organizationId)) return [];
        if (organizationId && memberships.length < MAX_COUNT.memberships)
          return { tenantId, organizationId, userId, role: MEMBER, createdAt: tx.clock.now() };
        filled.skipped++;
        return [];
      });
      filled.organizationsCreated += created;
      filled.membersAdded += (await tx.db.membership.createMany({ data })).count;
      return users[ACCOUNTS_AT_ONCE - 1]?.id;
    });
  }
  await recordEvent(services, origin, 'ORGANIZATIONS_FILLED', { tenantId }, filled);
  return { ...filled, nextCursor: after ?? null };
}
