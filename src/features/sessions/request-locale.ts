import { findDomainByHost } from '@/features/domains/serving';
import { findOpenTenant } from '@/features/tenants/tenants';
import { chooseLocale, type Locale, preferredLocale } from '@/messages/locales';
import type { Tenant } from '@/platform/db/models';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import type { LiveSession } from './live-session';

/** The vanity host's tenant, else the one named, else the default one. */
export async function tenantOfRequest(
  services: Services,
  visitor: Visitor,
  slug?: string | null,
): Promise<Tenant | null> {
  if (visitor.onCanonicalHost) return findOpenTenant(services, slug);
  const domain = await findDomainByHost(services, visitor.hostname);
  return domain && findOpenTenant(services, domain.tenant.slug);
}

/** Never fails: it also chooses the language for telling of a database outage. */
export async function localeOfRequest(
  services: Services,
  visitor: Visitor,
  session: LiveSession | null,
  slug?: unknown,
): Promise<Locale> {
  const locales = visitor.locales ?? session?.locales;
  if (locales) return chooseLocale({ ...locales, acceptLanguage: visitor.acceptLanguage });
  const preferred = preferredLocale(visitor.acceptLanguage);
  if (preferred) return preferred;
  const tenant = await tenantOfRequest(services, visitor, typeof slug === 'string' ? slug : null).catch(
    () => null,
  );
  return chooseLocale({ tenant: tenant?.defaultLocale });
}
