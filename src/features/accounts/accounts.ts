import { type Origin, recordEvent } from '@/features/audit/record';
import { ADMIN_ROLE, isAdmin, parseRole } from '@/features/tenants/roles';
import { chooseLocale, type Locale } from '@/messages/locales';
import type { Tenant, User } from '@/platform/db/models';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { tidyLine } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import { type Contact, contactColumns, emailOf, parseContact, reserveContact } from './contacts';

export const MAX_NAME_LENGTH = 200;
/** Of a `companyId` or `contactId`. */
export const MAX_REFERENCE_LENGTH = 200;

/** A user's row with its tenant's. */
export type Account = User & { tenant: Tenant };

export interface UserKey {
  tenantId: string;
  userId: string;
}

export interface PublicUser {
  id: string;
  email: string | null;
  name: string | null;
  role: string;
  emailVerified: boolean;
}

/** Email, phone, name and role are taken as typed. */
export interface NewAccount {
  email?: string;
  phone?: string;
  name?: string;
  role?: string;
  passwordHash?: string;
  passwordImported?: boolean;
  emailVerified?: boolean;
  phoneVerified?: boolean;
  locale?: Locale;
  companyId?: string | null;
  contactId?: string | null;
  metadataEncrypted?: string | null;
  active?: boolean;
}

export function keyOf(user: Pick<User, 'id' | 'tenantId'>): UserKey {
  return { tenantId: user.tenantId, userId: user.id };
}

export function publicUser(
  services: Services,
  user: Pick<User, 'id' | 'emailEncrypted' | 'name' | 'role' | 'emailVerified'>,
): PublicUser {
  const { id, name, role, emailVerified } = user;
  return { id, email: emailOf(services, user), name, role, emailVerified };
}

/** The browser's language counts only when the browser is the account holder's own. */
export function localeOf(account: Account, origin: Origin & { acceptLanguage?: string } = {}): Locale {
  const acceptLanguage = origin.actor ? undefined : origin.acceptLanguage;
  return chooseLocale({ account: account.locale, acceptLanguage, tenant: account.tenant.defaultLocale });
}

export function canSignIn({ active, deletedAt, tenant }: Account): boolean {
  return active && !deletedAt && !tenant.suspendedAt;
}

export function findAccount({ db }: Services, { tenantId, userId }: UserKey): Promise<Account | null> {
  return db.user.findFirst({ where: { id: userId, tenantId, deletedAt: null }, include: { tenant: true } });
}

export async function getAccount(services: Services, key: UserKey): Promise<Account> {
  const account = await findAccount(services, key);
  if (!account) throw new AppError('NOT_FOUND');
  return account;
}

/** Changes to one account take turns from here to the commit. Take it before touching a factor's row. */
export async function lockAccount({ db }: Services, { tenantId, userId }: UserKey): Promise<void> {
  await db.$executeRaw`SELECT FROM users WHERE id = ${userId} AND tenant_id = ${tenantId} FOR NO KEY UPDATE`;
}

/** Invited, promoted or imported as an admin, and yet to choose a password. Only an invitation lets them. */
export function isUnacceptedAdmin(user: Pick<User, 'role' | 'passwordHash'>): boolean {
  return isAdmin(user) && user.passwordHash === null;
}

export async function createAccount(
  services: Services,
  tenant: Tenant,
  { email, phone, name, role, emailVerified = false, phoneVerified = false, ...rest }: NewAccount,
  origin: Origin,
): Promise<Account> {
  const contacts: Contact[] = [];
  if (email || !phone) contacts.push(parseContact(tenant, { email }));
  if (phone) contacts.push(parseContact(tenant, { phone }));
  const verified = { email: emailVerified, phone: phoneVerified };
  const data = { ...rest, tenantId: tenant.id, name: parseName(name), role: parseRole(tenant, role) };

  return inTransaction(services, async (tx) => {
    for (const contact of contacts) {
      await reserveContact(tx, tenant.id, contact);
      Object.assign(data, contactColumns(tx, contact, verified[contact.kind]));
    }
    const user = await tx.db.user.create({ data: { ...data, createdAt: tx.clock.now() } });
    await recordEvent(tx, origin, 'ACCOUNT_CREATED', keyOf(user), { role: user.role });
    return { ...user, tenant };
  });
}

export function parseName(typed: string | undefined): string | null {
  const name = tidyLine(typed ?? '');
  if (name.length > MAX_NAME_LENGTH) throw invalidField('name', 'errors.tooLong');
  return name || null;
}

/** Changes that take an admin away from a tenant take turns. */
export function lockAdmins(tx: Services, tenantId: string): Promise<void> {
  return lockUntilCommit(tx, `admins:${tenantId}`);
}

/** Call it in the transaction that takes an admin away. Two admins cannot remove each other at once. */
export async function assertAnotherAdmin(tx: Services, { tenantId, userId }: UserKey): Promise<void> {
  await lockAdmins(tx, tenantId);
  const user = await tx.db.user.findFirst({ where: { id: userId, tenantId, active: true } });
  if (!user || !isAdmin(user)) return;
  // An admin who has not accepted the invitation cannot take over.
  const other = await tx.db.user.findFirst({
    where: { tenantId, role: ADMIN_ROLE, active: true, passwordHash: { not: null }, id: { not: userId } },
  });
  if (!other) throw new AppError('FORBIDDEN', { message: 'errors.lastAdmin', reason: 'last_admin' });
}
