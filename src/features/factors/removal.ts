import { type Account, keyOf } from '@/features/accounts/accounts';
import type { Origin } from '@/features/audit/record';
import { revokeAllTrustedDevices } from '@/features/devices/trusted-devices';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { enrolledFactors } from './enrolled';
import { announceChange } from './notices';

export type FactorToRemove = { factor: 'TOTP' } | { factor: 'SMS' } | { factor: 'PASSKEY'; id?: string };

/** Two removals at once cannot together take the last factor that policy needs. */
export function removeFactor(
  services: Services,
  origin: Origin,
  account: Account,
  which: FactorToRemove,
): Promise<void> {
  return inTransaction(services, async (tx) => {
    await lockUntilCommit(tx, `factors:${account.id}`);
    if (!(await remove(tx, account, which))) throw new AppError('NOT_FOUND');
    if ((await enrolledFactors(tx, account)).length === 0) {
      const { secondFactor } = account.tenant;
      if (secondFactor === 'required' || (secondFactor === 'email' && !account.emailEncrypted)) {
        throw new AppError('FORBIDDEN', { message: 'errors.lastFactor', reason: 'last_factor' });
      }
      await dropStandIns(tx, origin, account);
    }
    await announceChange(tx, origin, account, 'FACTOR_REMOVED', { factor: which.factor });
  });
}

/** For someone who has lost their factors. Policy may make them enrol again at their next sign-in. */
export function resetFactors(services: Services, origin: Origin, account: Account): Promise<void> {
  return inTransaction(services, async (tx) => {
    await lockUntilCommit(tx, `factors:${account.id}`);
    for (const factor of await enrolledFactors(tx, account)) await remove(tx, account, { factor });
    await dropStandIns(tx, origin, account);
    await announceChange(tx, origin, account, 'FACTORS_RESET');
  });
}

/** Backup codes and trusted devices stand in for a factor, and go with the last one. */
async function dropStandIns(tx: Services, origin: Origin, account: Account): Promise<void> {
  await tx.db.backupCode.deleteMany({ where: keyOf(account) });
  await revokeAllTrustedDevices(tx, origin, keyOf(account));
}

async function remove({ db }: Services, account: Account, which: FactorToRemove): Promise<number> {
  const key = keyOf(account);
  switch (which.factor) {
    case 'TOTP':
      return (await db.totpFactor.deleteMany({ where: { ...key, secretEncrypted: { not: null } } })).count;
    case 'PASSKEY':
      return (await db.passkey.deleteMany({ where: { ...key, id: which.id } })).count;
    case 'SMS': {
      const where = { id: key.userId, tenantId: key.tenantId, smsFactor: true };
      return (await db.user.updateMany({ where, data: { smsFactor: false } })).count;
    }
  }
}
