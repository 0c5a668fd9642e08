import type { z } from 'zod';
import { getAccount, isUnacceptedAdmin } from '@/features/accounts/accounts';
import { OPERATOR, type Origin } from '@/features/audit/record';
import { ensureOperatorsTenant } from '@/features/tenants/operators';
import { ADMIN_ROLE, isAdmin } from '@/features/tenants/roles';
import { enablePerson, unlockPerson } from '@/journeys/admin/people/access';
import { invitePerson } from '@/journeys/admin/people/create';
import {
  resendInvitation,
  resetFactorsOf,
  revokePassword,
  sendResetTo,
  setContacts,
} from '@/journeys/admin/people/repairs';
import { type PersonSummary, summarize } from '@/journeys/admin/people/summary';
import { createdPlace, newestFirst, type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import type { recoveryInput } from './inputs';
import { asAdminOf, customerTenant } from './operator';

interface Invitee {
  email: string;
  name?: string;
}

/** For the command line, which is how the first operator comes to be. */
export function inviteOperator(services: Services, { email, name }: Invitee): Promise<PersonSummary> {
  return inTransaction(services, async (tx) => {
    const admin = asAdminOf(await ensureOperatorsTenant(tx), OPERATOR);
    return invitePerson(tx, admin, { email, name, role: ADMIN_ROLE });
  });
}

export async function inviteAdmin(
  services: Services,
  origin: Origin,
  { slug, email, name }: Invitee & { slug: string },
): Promise<PersonSummary> {
  const admin = asAdminOf(await customerTenant(services, slug), origin);
  return invitePerson(services, admin, { email, name, role: ADMIN_ROLE });
}

/** Newest first. An operator is shown none of a tenant's customers. */
export async function listAdmins(
  services: Services,
  { slug, ...page }: PageQuery & { slug: string },
): Promise<Page<PersonSummary>> {
  const { id: tenantId } = await customerTenant(services, slug);
  const rows = await services.db.user.findMany(
    newestFirst({ tenantId, role: ADMIN_ROLE, deletedAt: null }, page),
  );
  return pageOf(
    rows.map((row) => summarize(services, row)),
    page.limit,
    createdPlace,
  );
}

/** Makes the repairs asked for, and only then opens the account and sends a link to choose a password. */
export async function recoverAdmin(
  services: Services,
  origin: Origin,
  { slug, userId, ...asked }: z.output<typeof recoveryInput>,
): Promise<PersonSummary> {
  const admin = asAdminOf(await customerTenant(services, slug), origin);
  // Each repair is conditional on the credentials that it was shown, so each reads them anew.
  async function current(on: Services = services) {
    const account = await getAccount(on, { tenantId: admin.tenant.id, userId });
    if (!isAdmin(account)) throw new AppError('NOT_FOUND');
    return account;
  }

  await inTransaction(services, async (tx) => {
    if (asked.email) await setContacts(tx, admin, await current(tx), { email: asked.email });
    if (asked.resetFactors) await resetFactorsOf(tx, admin, await current(tx));
  });
  const invited = isUnacceptedAdmin(await current());
  if (asked.revokePassword && !invited) await revokePassword(services, admin, await current());
  await inTransaction(services, async (tx) => {
    const account = await current(tx);
    await enablePerson(tx, admin, account);
    await unlockPerson(tx, admin, account);
  });
  const account = await current();
  await (invited ? resendInvitation : sendResetTo)(services, admin, account);
  return summarize(services, account);
}
