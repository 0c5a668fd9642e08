import { isSupportedCountry } from 'libphonenumber-js/max';
import { startChain } from '@/features/audit/chain';
import { isUniqueViolation } from '@/platform/db/failures';
import type { SecondFactorPolicy, Tenant } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { tidyLine } from '@/platform/inputs';
import type { Services } from '@/platform/services';

const SLUG = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/;
export const MAX_TENANT_NAME_LENGTH = 100;

export interface NewTenant {
  slug: string;
  name: string;
  phoneRegion?: string;
  secondFactor?: SecondFactorPolicy;
}

export async function createTenant(services: Services, input: NewTenant): Promise<Tenant> {
  const slug = input.slug.trim().toLowerCase();
  const name = tidyLine(input.name);
  if (!SLUG.test(slug)) throw invalidField('slug', 'errors.slugInvalid');
  if (!name) throw invalidField('name', 'errors.required');
  if (name.length > MAX_TENANT_NAME_LENGTH) throw invalidField('name', 'errors.tooLong');
  const phoneRegion = input.phoneRegion && parsePhoneRegion(input.phoneRegion);
  try {
    return await inTransaction(services, async (tx) => {
      const tenant = await tx.db.tenant.create({
        data: { slug, name, phoneRegion, secondFactor: input.secondFactor, createdAt: tx.clock.now() },
      });
      await startChain(tx, tenant.id);
      return tenant;
    });
  } catch (error) {
    throw isUniqueViolation(error) ? new AppError('CONFLICT', { message: 'errors.slugTaken' }) : error;
  }
}

export function parsePhoneRegion(typed: string): string {
  const region = typed.trim().toUpperCase();
  if (!isSupportedCountry(region)) throw invalidField('phoneRegion', 'errors.regionInvalid');
  return region;
}

/** By slug, or the first tenant when none is given. Suspended tenants included. */
export async function findTenant({ db }: Services, typedSlug?: string | null): Promise<Tenant | null> {
  const slug = typedSlug?.trim().toLowerCase();
  if (!slug) return db.tenant.findFirst({ orderBy: [{ createdAt: 'asc' }, { id: 'asc' }] });
  return SLUG.test(slug) ? db.tenant.findUnique({ where: { slug } }) : null;
}

/** To visitors, a suspended tenant does not exist. */
export async function findOpenTenant(services: Services, slug?: string | null): Promise<Tenant | null> {
  const tenant = await findTenant(services, slug);
  return tenant?.suspendedAt ? null : tenant;
}

export async function requireOpenTenant(services: Services, slug?: string | null): Promise<Tenant> {
  const tenant = await findOpenTenant(services, slug);
  if (!tenant) throw invalidField('tenant', 'errors.tenantUnknown');
  return tenant;
}

export function getTenant({ db }: Services, id: string): Promise<Tenant> {
  return db.tenant.findUniqueOrThrow({ where: { id } });
}
