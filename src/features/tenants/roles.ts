import type { Tenant } from '@/platform/db/models';
import { invalidField } from '@/platform/errors';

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
