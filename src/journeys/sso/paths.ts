import type { Problem } from '@/features/connections/problems';
import type { Connection, Tenant } from '@/platform/db/models';
import { withQuery } from '@/platform/http/urls';
import type { Errand } from './flows';

export const SECOND_STEP_PATH = '/auth/sso/second-step';
export const LINK_PATH = '/auth/sso/link';
export const CONFIRMED_PATH = '/auth/sso/done';

export function problemPath(
  { id, tenant }: Connection & { tenant: Tenant },
  problem: Problem,
  { purpose, returnPath, lang, fresh }: Errand,
): string {
  return withQuery('/auth/sso/problem', {
    tenant: tenant.slug,
    connection: id,
    problem,
    during: purpose,
    redirect: returnPath,
    again: fresh ? '1' : undefined,
    lang,
  });
}

/** Where an admin, or else an owner, looks after a connection. */
export function settingsPathOf({ id, organizationId }: Connection, asAdmin: boolean): string {
  return asAdmin ? `/admin/connections/${id}` : `/account/organizations/${organizationId}/connections/${id}`;
}
