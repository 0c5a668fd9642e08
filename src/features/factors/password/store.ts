import { type Account, keyOf } from '@/features/accounts/accounts';
import type { Services } from '@/platform/services';
import { clearLocks, passwordLocksOf } from '../lockout';
import { voidLinks } from '../mailed-links';

/**
 * Replaces the password, unlocks it, and voids the links and unfinished sign-ins that predate it.
 * Ending sessions is the caller's next step, in the same transaction. Returns the account as it now is.
 */
export async function storePassword(tx: Services, account: Account, passwordHash: string): Promise<Account> {
  const updated = await tx.db.user.update({
    where: { id: account.id, tenantId: account.tenantId, deletedAt: null },
    data: { passwordHash, passwordImported: false, credentialsVersion: { increment: 1 } },
    include: { tenant: true },
  });
  await voidLinks(tx, keyOf(account), ['password_reset', 'invitation']);
  await clearLocks(tx, ...passwordLocksOf(tx, account));
  return updated;
}
