import type { Prisma, Tenant, User } from '@/platform/db/models';
import { lockUntilCommit, shareLockUntilCommit } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { foldEmail, mailboxOf, maskEmail, parseEmail, spellingsOf } from './email';
import { maskPhone, parseEnrolledPhone, parsePhone } from './phone';

/** A normalized email or phone: an account's identifier, and a place to send to. */
export interface Contact {
  kind: 'email' | 'phone';
  value: string;
  /** An email as typed, if normalizing took characters from it that version 0.1 may have stored. */
  typed?: string;
}

/** The same for every spelling of a contact. Whatever is counted or locked by contact goes by this. */
export function contactKey({ kind, value }: Contact): string {
  return kind === 'email' ? mailboxOf(value) : value;
}

export function parseContact(tenant: Tenant, { email, phone }: { email?: string; phone?: string }): Contact {
  if (email && !phone) {
    const value = parseEmail(email);
    return { kind: 'email', value, ...(foldEmail(email) !== value && { typed: email }) };
  }
  if (phone && !email) return { kind: 'phone', value: parsePhone(phone, tenant.phoneRegion) };
  throw invalidField('email', 'errors.identifierRequired');
}

/** For finding an account, whose phone may date from before the tenant's present region. */
export function parseIdentifier(
  tenant: Tenant,
  { email, phone }: { email?: string; phone?: string },
): Contact {
  if (phone && !email) return { kind: 'phone', value: parseEnrolledPhone(phone, tenant) };
  return parseContact(tenant, { email, phone });
}

export function maskContact({ kind, value }: Contact): string {
  return kind === 'email' ? maskEmail(value) : maskPhone(value);
}

export function emailOf({ cipher }: Services, user: Pick<User, 'emailEncrypted'>): string | null {
  return user.emailEncrypted && cipher.decrypt(user.emailEncrypted);
}

export function phoneOf({ cipher }: Services, user: Pick<User, 'phoneEncrypted'>): string | null {
  return user.phoneEncrypted && cipher.decrypt(user.phoneEncrypted);
}

/** What names an account to people: its email, or else its phone. */
export function identifierOf(
  services: Services,
  user: Pick<User, 'emailEncrypted' | 'phoneEncrypted'>,
): string | null {
  return emailOf(services, user) ?? phoneOf(services, user);
}

export function contactsOf(services: Services, user: User): Contact[] {
  const contacts = [
    { kind: 'email', value: emailOf(services, user) },
    { kind: 'phone', value: phoneOf(services, user) },
  ];
  return contacts.filter((contact): contact is Contact => contact.value !== null);
}

/** Every hash under which the contact may be stored, the nearest spelling's first. */
export function lookupHashesOf({ cipher }: Services, { kind, value, typed }: Contact): string[] {
  return (kind === 'email' ? spellingsOf(typed ?? value) : [value]).flatMap((one) =>
    cipher.lookupHashes(one),
  );
}

export function matchingContact(services: Services, contact: Contact): Prisma.UserWhereInput {
  return { [`${contact.kind}Hash`]: { in: lookupHashesOf(services, contact) } };
}

/** Version 0.1 let two spellings of a mailbox be two accounts. Each is found by its own. */
export async function findByContact(
  services: Services,
  tenantId: string,
  contact: Contact,
): Promise<User | null> {
  const column = `${contact.kind}Hash` as const;
  const hashes = lookupHashesOf(services, contact);
  const users = await services.db.user.findMany({ where: { tenantId, [column]: { in: hashes } } });
  return hashes.flatMap((hash) => users.filter((user) => user[column] === hash))[0] ?? null;
}

type ContactColumns = Partial<Pick<User, `${Contact['kind']}${'Encrypted' | 'Hash' | 'Verified'}`>>;

export function contactColumns(
  { cipher }: Services,
  { kind, value }: Contact,
  verified: boolean,
): ContactColumns {
  return {
    [`${kind}Encrypted`]: cipher.encrypt(value),
    [`${kind}Hash`]: cipher.lookupHash(value),
    [`${kind}Verified`]: verified,
  };
}

/**
 * Holds the contact for this transaction, or refuses if another account has it. The unique index alone
 * would miss a twin in another spelling, or one hashed under the other key during a rotation.
 */
export async function reserveContact(
  tx: Services,
  tenantId: string,
  contact: Contact,
  userId?: string,
): Promise<void> {
  await shareContacts(tx, tenantId);
  await lockUntilCommit(tx, `contact:${tenantId}:${contactKey(contact)}`);
  const holder = await findByContact(tx, tenantId, contact);
  if (holder && holder.id !== userId) {
    const message = `errors.${contact.kind}Taken` as const;
    throw new AppError('CONFLICT', {
      message,
      fields: { [contact.kind]: message },
      reason: `${contact.kind}_taken`,
    });
  }
}

/** Keeps `reserveContact` waiting, for a batch of accounts too large to take a lock for each. */
export function reserveAllContacts(tx: Services, tenantId: string): Promise<void> {
  return lockUntilCommit(tx, `contacts:${tenantId}`);
}

/** Waits for such a batch, and keeps the next one waiting. A batch takes this lock before its accounts'. */
export function shareContacts(tx: Services, tenantId: string): Promise<void> {
  return shareLockUntilCommit(tx, `contacts:${tenantId}`);
}
