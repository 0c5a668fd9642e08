import {
  type Account,
  createAccount,
  getAccount,
  keyOf,
  lockAccount,
  MAX_NAME_LENGTH,
} from '@/features/accounts/accounts';
import { findByContact, reserveContact } from '@/features/accounts/contacts';
import { mailboxOf } from '@/features/accounts/email';
import { recordEvent } from '@/features/audit/record';
import { changeCredentials } from '@/features/credentials/door';
import type { Draft } from '@/features/directories/people';
import { HELD, managingDomainOf } from '@/features/organizations/managed';
import { findMembership } from '@/features/organizations/members';
import { classify } from '@/journeys/get-started/failures';
import { fitName, namesOf } from '@/journeys/get-started/sign-up/names';
import { provisionAccount } from '@/journeys/get-started/sign-up/workflow';
import type { EmailDomain, User } from '@/platform/db/models';
import { AppError, invalidField, isAppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import type { Directory } from './directory';

const NEW_ACCOUNTS: Limit = { name: 'directory-accounts', max: 50_000, seconds: 86_400 };

/** An account on which a directory has some say: all of it if `managed`, and otherwise only its membership. */
export interface Reached {
  account: Account;
  managed: boolean;
}

type OwnDomain = Pick<EmailDomain, 'status'>;

/** The organization's own hold on the address's domain. */
export function ownDomainOf({ db }: Services, { key }: Directory, email: string): Promise<OwnDomain | null> {
  const domain = mailboxOf(email).split('@').at(-1) ?? '';
  return db.emailDomain.findFirst({
    where: { ...key, domain, status: { in: HELD } },
    select: { status: true },
  });
}

export function assertProved(domain: OwnDomain | null): void {
  if (domain?.status !== 'verified')
    throw new AppError('CONFLICT', { message: 'organizations.directory.errors.lapsed' });
}

export function holderOf(services: Services, { key }: Directory, email: string): Promise<User | null> {
  return findByContact(services, key.tenantId, { kind: 'email', value: email });
}

/** Locks the account that an entry is tied to, or else the one at its address if that is managed or a member. */
export async function reach(
  tx: Services,
  directory: Directory,
  { userId, email }: Pick<Draft, 'userId' | 'email'>,
): Promise<Reached | undefined> {
  const id = userId ?? (await holderOf(tx, directory, email))?.id;
  if (!id) return undefined;
  const key = { ...directory.key, userId: id };
  await lockAccount(tx, key);
  const account = await getAccount(tx, key);
  const managed = (await managingDomainOf(tx, account))?.organizationId === key.organizationId;
  return managed || userId || (await findMembership(tx, key)) ? { account, managed } : undefined;
}

export function countNewAccount({ limits }: Services, { key }: Directory): Promise<void> {
  return limits.count(NEW_ACCOUNTS, key.organizationId);
}

/** In WHMCS or Salesforce. */
export async function keepsOutsideRecords(
  { db }: Services,
  { key: { tenantId } }: Directory,
): Promise<boolean> {
  return (await db.integration.findFirst({ where: { tenantId }, select: { kind: true } })) !== null;
}

function namesIn({ email, name, givenName, familyName }: Draft) {
  return namesOf({ givenName, familyName, displayName: name }, email);
}

/** Through the sign-up workflow, which calls outside services, so not in a transaction. */
export async function makeAccountWithRecords(
  services: Services,
  { tenant, origin }: Directory,
  draft: Draft,
): Promise<void> {
  const { name, ...names } = namesIn(draft);
  await provisionAccount(services, origin, { tenant, name, person: { email: draft.email, ...names } }).catch(
    (error) => {
      throw classify(error);
    },
  );
}

/** It takes the address's lock, so call it ahead of `asDirectory`. */
export function makePlainAccount(
  tx: Services,
  { tenant, origin }: Directory,
  draft: Draft,
): Promise<Account> {
  const details = { email: draft.email, name: namesIn(draft).name, emailVerified: true };
  return createAccount(tx, tenant, details, origin).catch((error) => {
    throw isAppError(error, 'CONFLICT')
      ? new AppError('CONFLICT', { ...error.details, category: 'uniqueness' })
      : error;
  });
}

/**
 * Call it ahead of `asDirectory`, since whoever makes an account locks its address before the organizations.
 * That someone has the address is no refusal yet: the directory may mean that very person.
 */
export async function lockAddress(tx: Services, { key }: Directory, email: string): Promise<void> {
  await reserveContact(tx, key.tenantId, { kind: 'email', value: email }).catch((error) => {
    if (!isAppError(error, 'CONFLICT')) throw error;
  });
}

export async function rename(
  tx: Services,
  { origin }: Directory,
  account: Account,
  sent?: string,
): Promise<void> {
  const name = fitName(sent, MAX_NAME_LENGTH);
  if (!name || name === account.name) return;
  await tx.db.user.update({ where: { id: account.id, tenantId: account.tenantId }, data: { name } });
  await recordEvent(tx, origin, 'ACCOUNT_UPDATED', keyOf(account), { fields: ['name'] });
}

/** Only within the organization's proved domains. */
export async function changeEmail(
  tx: Services,
  directory: Directory,
  account: Account,
  email: string,
): Promise<Account> {
  const domain = await ownDomainOf(tx, directory, email);
  if (!domain) throw invalidField('emails', 'organizations.directory.errors.outsideDomains');
  assertProved(domain);
  const holder = await holderOf(tx, directory, email);
  if (holder && holder.id !== account.id)
    throw new AppError('CONFLICT', {
      message: 'organizations.directory.errors.emailTaken',
      category: 'uniqueness',
    });
  const authority = { kind: 'directory', origin: directory.origin } as const;
  const contact = { kind: 'email', value: email } as const;
  return (await changeCredentials(tx, authority, account, { kind: 'contact', contact, verified: true }))
    .account;
}
