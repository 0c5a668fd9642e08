import { keyOf } from '@/features/accounts/accounts';
import { domainOfEmail } from '@/features/accounts/email';
import { findHolder, type HeldDomain, managingDomainOf } from '@/features/organizations/managed';
import type { Connection, User } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';

export interface ProviderStanding {
  /** An organization manages the account. */
  managed: boolean;
  /** The organization that manages the account lets it in through its own provider only. */
  required: boolean;
  /** The connection that was named, if it is on, linked, and may speak for this account now. */
  connection?: Connection;
}

export async function providerStandingOf(
  services: Services,
  user: User,
  connectionId?: string,
): Promise<ProviderStanding> {
  const manager = (await managingDomainOf(services, user))?.organization;
  const standing = { managed: Boolean(manager), required: manager?.requireProvider ?? false };
  if (!connectionId) return standing;
  const connection = await services.db.connection.findFirst({
    where: { id: connectionId, tenantId: user.tenantId, enabled: true, identities: { some: keyOf(user) } },
  });
  const reaches = connection && (!connection.organizationId || connection.organizationId === manager?.id);
  return reaches ? { ...standing, connection } : standing;
}

export async function mustUseProvider(services: Services, user: User): Promise<boolean> {
  return (await providerStandingOf(services, user)).required;
}

export async function refuseIfProviderRequired(services: Services, user: User): Promise<void> {
  if (await mustUseProvider(services, user)) throw new AppError('PROVIDER_REQUIRED');
}

/** The organization's claim on an address's domain, whether or not an account has that address. */
export function holderOfEmail(
  services: Services,
  tenantId: string,
  email: string,
): Promise<HeldDomain | null> {
  return findHolder(services, tenantId, domainOfEmail(email));
}
