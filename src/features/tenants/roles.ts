import type { Tenant } from '@/platform/db/models';
import { lockUntilCommit } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';

export const ADMIN_ROLE = 'ADMIN';

export function isAdmin({ role }: { role: string }): boolean {
  return role === ADMIN_ROLE;
}

/** The tenant's role with this name in any letter case, or its default role when none is given. */
export function parseRole(tenant: Tenant, typed: string | null | undefined): string {
  const role = typed?.trim().toUpperCase() || tenant.defaultRole;
  if (tenant.roles.includes(role)) return role;
  throw invalidField('role', 'errors.roleUnknown', { roles: tenant.roles.join(', ') });
}

/** The tenant as it is now. Until the transaction ends, no role can leave its list or be given to someone. */
export async function lockRoles(tx: Services, tenantId: string): Promise<Tenant> {
  await lockUntilCommit(tx, `roles:${tenantId}`);
  return tx.db.tenant.findUniqueOrThrow({ where: { id: tenantId } });
}
