import type { Account } from '@/features/accounts/accounts';
import type { Origin } from '@/features/audit/record';
import { managingDomainOf } from '@/features/organizations/managed';
import type { Services } from '@/platform/services';
import { changeCredentials } from './door';

/**
 * Links an account to each connection of the organization that manages it, on its directory's word. The first
 * sign-in fills in the subject. It does nothing for anyone else, or twice, and joins the caller's transaction.
 * Pass the account as it now is.
 */
export async function linkByDirectory(
  tx: Services,
  origin: Origin,
  account: Account,
  organizationId: string,
): Promise<void> {
  const unlinked = await tx.db.connection.findMany({
    where: { tenantId: account.tenantId, organizationId, identities: { none: { userId: account.id } } },
    select: { id: true },
  });
  const held = unlinked.length > 0 ? await managingDomainOf(tx, account) : null;
  if (held?.organizationId !== organizationId || held.status !== 'verified') return;
  for (const { id: connectionId } of unlinked)
    await changeCredentials(tx, { kind: 'directory', origin }, account, {
      kind: 'link',
      identity: { connectionId },
    });
}
