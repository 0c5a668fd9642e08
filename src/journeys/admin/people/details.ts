import { type Account, keyOf, parseName } from '@/features/accounts/accounts';
import { type Metadata, metadataOf, sealMetadata } from '@/features/accounts/metadata';
import { recordEvent } from '@/features/audit/record';
import { changedFields } from '@/platform/changed-fields';
import type { KycStatus } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';

export interface DetailChanges {
  name?: string | null;
  companyId?: string | null;
  contactId?: string | null;
  /** Replaces it whole. */
  metadata?: Metadata | null;
}

export async function updateDetails(
  tx: Services,
  { origin }: Admin,
  account: Account,
  { name, companyId, contactId, metadata }: DetailChanges,
): Promise<void> {
  const details = { name: name === undefined ? undefined : parseName(name ?? ''), companyId, contactId };
  const fields = changedFields(
    { ...account, metadata: metadataOf(tx, account) },
    { ...details, metadata: metadata === null ? {} : metadata },
  );
  if (fields.length === 0) return;
  const data = {
    ...details,
    ...(fields.includes('metadata') && { metadataEncrypted: sealMetadata(tx, metadata) }),
  };
  await tx.db.user.updateMany({ where: { id: account.id, deletedAt: null }, data });
  await recordEvent(tx, origin, 'ACCOUNT_UPDATED', keyOf(account), { fields });
}

/** As it was stored, which is usually JSON. Each reading is recorded. */
export async function viewKycData(
  tx: Services,
  { origin }: Admin,
  account: Account,
): Promise<{ kycData: string | null }> {
  await recordEvent(tx, origin, 'KYC_VIEWED', keyOf(account));
  return { kycData: account.kycDataEncrypted && tx.cipher.decrypt(account.kycDataEncrypted) };
}

export async function reviewKyc(
  tx: Services,
  { origin }: Admin,
  account: Account,
  { kycStatus }: { kycStatus: KycStatus },
): Promise<void> {
  await tx.db.user.updateMany({ where: { id: account.id, deletedAt: null }, data: { kycStatus } });
  await recordEvent(tx, origin, 'KYC_REVIEWED', keyOf(account), { from: account.kycStatus, to: kycStatus });
}
