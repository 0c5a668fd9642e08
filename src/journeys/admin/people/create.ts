import { createAccount } from '@/features/accounts/accounts';
import { findByContact, parseContact } from '@/features/accounts/contacts';
import { type Metadata, sealMetadata } from '@/features/accounts/metadata';
import type { PasswordOwner } from '@/features/factors/password/context-words';
import { hashNewPassword } from '@/features/factors/password/rules';
import { isAdmin, lockRoles, parseRole } from '@/features/tenants/roles';
import { sendInvitation } from '@/journeys/recovery/send-links';
import type { Locale } from '@/messages/locales';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { isNewKindOfHash, readHash } from '@/platform/hashing/read-hash';
import type { Services } from '@/platform/services';
import { type Admin, assertInPerson } from '../admin';
import { type PersonSummary, summarize } from './summary';

/** As typed. Null is the same as leaving it out. */
export interface NewPerson {
  email?: string | null;
  phone?: string | null;
  name?: string | null;
  role?: string;
  active?: boolean;
  emailVerified?: boolean;
  phoneVerified?: boolean;
  companyId?: string | null;
  contactId?: string | null;
  metadata?: Metadata | null;
  locale?: Locale;
  password?: string;
  /** As another system wrote it. */
  passwordHash?: string;
}

/** Mails nobody. It makes no admin, since whoever called it would know that admin's password. */
export async function createPerson(
  services: Services,
  { tenant, origin }: Admin,
  { password, passwordHash, metadata, ...person }: NewPerson,
): Promise<PersonSummary> {
  if (isAdmin({ role: parseRole(tenant, person.role) })) {
    throw new AppError('FORBIDDEN', { message: 'admin.errors.adminsAreInvited' });
  }
  if (!person.email && !person.phone) throw invalidField('email', 'admin.errors.lastContact');
  for (const kind of ['email', 'phone'] as const) {
    if (person[`${kind}Verified`] && !person[kind])
      throw invalidField(`${kind}Verified`, 'admin.errors.nothingToVerify');
  }
  const account = {
    ...person,
    email: person.email ?? undefined,
    phone: person.phone ?? undefined,
    name: person.name ?? undefined,
    metadataEncrypted: sealMetadata(services, metadata),
    passwordHash: await hashToStore(services, { ...person, tenant }, { password, passwordHash }),
    passwordImported: passwordHash !== undefined,
  };
  return inTransaction(services, async (tx) =>
    summarize(tx, await createAccount(tx, await lockRoles(tx, tenant.id), account, origin)),
  );
}

async function hashToStore(
  services: Services,
  owner: PasswordOwner,
  { password, passwordHash }: Pick<NewPerson, 'password' | 'passwordHash'>,
): Promise<string | undefined> {
  if (passwordHash === undefined) return password && hashNewPassword(services, password, owner);
  if (password !== undefined) throw invalidField('passwordHash', 'admin.errors.passwordAndHash');
  const { stored, problem } = readHash(passwordHash, services.config.hashing.rounds);
  if (isNewKindOfHash(stored)) await refuseWhileOlderRuns(services, '0.2.0');
  if (stored) return stored;
  throw invalidField(
    'passwordHash',
    problem === 'tooCostly' ? 'admin.errors.hashTooCostly' : 'admin.errors.hashUnknown',
  );
}

export interface Invitation {
  email: string;
  name?: string;
  role?: string;
  locale?: Locale;
}

/** Makes an account without a password and mails its link. The same invitation again only sends a new link. */
export function invitePerson(
  services: Services,
  admin: Admin,
  invitation: Invitation,
): Promise<PersonSummary> {
  return inTransaction(services, async (tx) => {
    const tenant = await lockRoles(tx, admin.tenant.id);
    const role = parseRole(tenant, invitation.role);
    if (isAdmin({ role })) assertInPerson(tx, admin);
    const holder = await findByContact(tx, tenant.id, parseContact(tenant, invitation));
    const isRepeat = holder && !holder.passwordHash && holder.role === role;
    const account = isRepeat
      ? { ...holder, tenant }
      : await createAccount(tx, tenant, invitation, admin.origin);
    await sendInvitation(tx, admin.origin, account);
    return summarize(tx, account);
  });
}
