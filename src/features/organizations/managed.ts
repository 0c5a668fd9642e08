import { emailOf } from '@/features/accounts/contacts';
import { domainOfEmail } from '@/features/accounts/email';
import { isAdmin } from '@/features/tenants/roles';
import type { EmailDomain, EmailDomainStatus, Organization, User } from '@/platform/db/models';
import type { Services } from '@/platform/services';

/** A lapsed proof lifts no requirement, so its organization still holds the domain. */
export const HELD: EmailDomainStatus[] = ['verified', 'lapsed'];

export type HeldDomain = EmailDomain & { organization: Organization };

/** Every sign-in asks, and mostly in vain. `include` would make its second query even then. */
export async function findHolder(
  { db }: Services,
  tenantId: string,
  domain: string,
): Promise<HeldDomain | null> {
  const held = await db.emailDomain.findFirst({ where: { tenantId, domain, status: { in: HELD } } });
  const organization =
    held && (await db.organization.findFirst({ where: { tenantId, id: held.organizationId } }));
  return organization && { ...held, organization };
}

/** As DNS spells it. */
export function emailDomainOf(services: Services, user: Pick<User, 'emailEncrypted'>): string | undefined {
  const email = emailOf(services, user);
  return email ? domainOfEmail(email) : undefined;
}

/** The domain by which an organization manages this account, if one does. */
export async function managingDomainOf(services: Services, user: User): Promise<HeldDomain | null> {
  const domain = user.emailVerified && !isAdmin(user) && emailDomainOf(services, user);
  return domain ? findHolder(services, user.tenantId, domain) : null;
}

const SCANNED_AT_ONCE = 2000;
export const MAX_SCANNED = 20_000;

/** Emails are encrypted, so this reads them, and says yes where they are too many. Call it outside a transaction. */
export async function mayHaveAccountsAt(
  services: Services,
  tenantId: string,
  domain: string,
): Promise<boolean> {
  for (let after = '', scanned = 0; ; ) {
    const users = await services.db.user.findMany({
      where: { tenantId, emailHash: { gt: after } },
      select: { emailHash: true, emailEncrypted: true },
      orderBy: { emailHash: 'asc' },
      take: SCANNED_AT_ONCE,
    });
    scanned += users.length;
    if (scanned > MAX_SCANNED || users.some((user) => emailDomainOf(services, user) === domain)) return true;
    const last = users.at(-1)?.emailHash;
    if (!last) return false;
    after = last;
  }
}
