import { type Origin, recordEvent } from '@/features/audit/record';
import type { DomainStatus, Tenant } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';

const BATCH_SIZE = 2000;

export interface TenantSummary extends Pick<Tenant, 'id' | 'slug' | 'name' | 'createdAt' | 'suspendedAt'> {
  accounts: number;
  domain: string | null;
  domainStatus: DomainStatus | null;
}

/** Oldest first, so the default tenant leads. */
export async function listTenants({ db }: Services): Promise<TenantSummary[]> {
  const tenants = await db.tenant.findMany({
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    include: { domain: true, _count: { select: { users: { where: { deletedAt: null } } } } },
  });
  return tenants.map(({ id, slug, name, createdAt, suspendedAt, domain, _count }) => ({
    id,
    slug,
    name,
    createdAt,
    suspendedAt,
    accounts: _count.users,
    domain: domain?.hostname ?? null,
    domainStatus: domain?.status ?? null,
  }));
}

/** Ends every session, so that none comes back with the tenant. False if it was suspended already. */
export function suspendTenant(services: Services, origin: Origin, tenantId: string): Promise<boolean> {
  return inTransaction(services, async (tx) => {
    const { count } = await tx.db.tenant.updateMany({
      where: { id: tenantId, suspendedAt: null },
      data: { suspendedAt: tx.clock.now() },
    });
    if (!count) return false;
    const sessions = await tx.db.session.deleteMany({ where: { tenantId } });
    await recordEvent(tx, origin, 'TENANT_SUSPENDED', { tenantId }, { sessionsEnded: sessions.count });
    return true;
  });
}

/** False if it was not suspended. */
export function resumeTenant(services: Services, origin: Origin, tenantId: string): Promise<boolean> {
  return inTransaction(services, async (tx) => {
    const { count } = await tx.db.tenant.updateMany({
      where: { id: tenantId, suspendedAt: { not: null } },
      data: { suspendedAt: null },
    });
    if (count) await recordEvent(tx, origin, 'TENANT_RESUMED', { tenantId });
    return count > 0;
  });
}

/** The two large tables go in batches. Cut short, it leaves a suspended tenant, and can be run again. */
export async function deleteTenant(services: Services, origin: Origin, tenantId: string): Promise<void> {
  const { db } = services;
  await suspendTenant(services, origin, tenantId);
  for (const table of ['users', 'audit_events']) {
    const batch = `SELECT id FROM ${table} WHERE tenant_id = $1 LIMIT ${BATCH_SIZE}`;
    while (await db.$executeRawUnsafe(`DELETE FROM ${table} WHERE id = ANY(ARRAY(${batch}))`, tenantId));
  }
  await db.tenant.deleteMany({ where: { id: tenantId } });
}
