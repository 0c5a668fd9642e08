import { mailboxOf } from '@/features/accounts/email';
import { ADDRESS_PARTS, type Person, type PostalAddress } from '@/integrations/person';
import { type Keying, keyedHash, keyingsOf } from '@/platform/crypto/tokens';
import type { EligibilityRequest } from '@/platform/db/models';
import { lockUntilCommit } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import { personOf } from '../stored-person';

// Requests stored by release 0.1.0 have no key, and must be decrypted to be compared.
const MAX_COMPARED = 500;

const keyUnder = (keying: Keying, tenantId: string, email: string) =>
  keyedHash(keying, 'eligibility-email', tenantId, mailboxOf(email));

export function emailKeyOf({ config }: Services, tenantId: string, email: string): string {
  return keyUnder(config, tenantId, email);
}

/** The undecided request of this email about this address. The email is held until the transaction ends. */
export async function findOpenRequest(
  tx: Services,
  tenantId: string,
  { email, address }: Person,
): Promise<EligibilityRequest | undefined> {
  const emailKey = emailKeyOf(tx, tenantId, email);
  await lockUntilCommit(tx, `eligibility-email:${emailKey}`);
  const keys = keyingsOf(tx.config).map((keying) => keyUnder(keying, tenantId, email));
  const requests = await tx.db.eligibilityRequest.findMany({
    where: { tenantId, status: 'pending', OR: [{ emailKey: { in: keys } }, { emailKey: null }] },
    orderBy: [{ emailKey: { sort: 'asc', nulls: 'last' } }, { createdAt: 'desc' }],
    take: MAX_COMPARED,
  });
  return requests.find((request) => {
    const asked = personOf(tx, request);
    return mailboxOf(asked.email) === mailboxOf(email) && isSamePlace(asked.address, address);
  });
}

/** People type one address in many ways, and fill in more of it the second time. */
function isSamePlace(one?: PostalAddress, other?: PostalAddress): boolean {
  const plain = (text = '') =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s.,]/g, '');
  return ADDRESS_PARTS.every(
    (part) => !one?.[part] || !other?.[part] || plain(one[part]) === plain(other[part]),
  );
}
