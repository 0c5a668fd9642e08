import { type Account, createAccount, keyOf, localeOf } from '@/features/accounts/accounts';
import { findByContact } from '@/features/accounts/contacts';
import { type Metadata, sealMetadata } from '@/features/accounts/metadata';
import type { NewIdentity } from '@/features/connections/identities';
import { changeCredentials } from '@/features/credentials/door';
import { sendMail } from '@/features/messaging/send-mail';
import type { Tenant } from '@/platform/db/models';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { portalLink } from '../eligibility/notices';
import { committing, linkAccount } from './linking';
import type { Chore, Run } from './run';

export interface AccountDraft {
  tenant: Tenant;
  passwordHash?: string;
  metadata?: Metadata;
  /** The get-started session, which can then resume a sign-in that was cut short. */
  sessionId?: string;
  /** Where it is not simply the first and last name. */
  name?: string;
  /** Who the newcomer is at the provider that they came through. */
  identity?: NewIdentity;
}

/** One transaction makes the account, links it, queues its welcome and stores that all this happened. */
export function createPortalAccount(
  outer: Run,
  visitor: Visitor,
  { tenant, passwordHash, metadata, sessionId, name, identity }: AccountDraft,
  chores: Chore[],
): Promise<Account> {
  const { email, firstName, lastName, phone, address, dateOfBirth, gender } = outer.person;
  const particulars = { phone, address, dateOfBirth, gender };

  return committing(outer, async (run) => {
    const { services: tx, signUp } = run;
    const details = { email, passwordHash, name: name ?? `${firstName} ${lastName}`, emailVerified: true };
    const account = await createAccount(
      tx,
      tenant,
      {
        ...details,
        metadataEncrypted: sealMetadata(tx, metadata),
        phone: await ifUnclaimed(tx, tenant.id, phone),
      },
      visitor,
    );
    const { tenantId, userId } = keyOf(account);
    if (Object.values(particulars).some(Boolean)) {
      const kycDataEncrypted = tx.cipher.encrypt(JSON.stringify(particulars));
      await tx.db.user.update({ where: { id: userId, tenantId }, data: { kycDataEncrypted } });
    }
    if (identity)
      await changeCredentials(tx, { kind: 'provider', origin: visitor }, account, { kind: 'link', identity });
    await linkAccount(run, userId, chores);
    if (sessionId)
      await tx.db.getStartedSession.updateMany({ where: { tenantId, id: sessionId }, data: { userId } });
    // Any of the sign-up's tries may have made the request.
    const request = await tx.db.eligibilityRequest.findFirst({ where: { tenantId, repeatKey: signUp.id } });
    if (request) {
      const values = { reference: request.reference, link: portalLink(tx, tenant) };
      await sendMail(tx, {
        tenantId,
        to: email,
        locale: localeOf(account, visitor),
        kind: 'welcome',
        values,
      });
    }
    return account;
  });
}

/** Nobody has proved the number, so the person is not told that another account signs in with it. */
async function ifUnclaimed(tx: Services, tenantId: string, phone: string | undefined) {
  return phone && !(await findByContact(tx, tenantId, { kind: 'phone', value: phone })) ? phone : undefined;
}
