import { pageLocale, pageRequest } from '@/app/_lib/request';
import { countriesIn } from '@/features/accounts/countries';
import { type StandardField, signUpFormOf } from '@/features/tenants/sign-up-form';
import { termsOf } from '@/features/terms/acceptances';
import { integrationsOf } from '@/journeys/get-started/integrations/store';
import type { Tenant } from '@/platform/db/models';
import { safeReturnPath } from '@/platform/http/return-path';
import type { Door } from './door';

export async function loadDoor(tenant: Tenant): Promise<Door> {
  const { id, slug, name, selfSignUp, phoneRegion } = tenant;
  const [{ services, query }, locale] = await Promise.all([pageRequest(), pageLocale()]);
  const { whmcs, salesforce } = await integrationsOf(services, id);
  const { signUpFields, ownFields } = signUpFormOf(tenant);
  // Only WHMCS and Salesforce have a use of their own for an address, a birth date and a gender.
  const ifUseful = (whmcs ?? salesforce) ? 'optional' : 'hidden';
  const asking = (field: StandardField, usually: 'optional' | 'hidden' = ifUseful) => {
    const chosen = signUpFields[field];
    return chosen === 'auto' ? usually : chosen;
  };
  return {
    tenant: slug,
    name,
    selfSignUp,
    returnPath: safeReturnPath(query.get('redirect')),
    needsPassword: !tenant.emailCodeSignIn,
    terms: termsOf(tenant),
    offersEligibility: tenant.showsEligibility,
    asks: {
      phone: asking('phone', 'optional'),
      address: asking('address'),
      dateOfBirth: asking('dateOfBirth'),
      gender: asking('gender'),
    },
    ownFields: ownFields.map(({ translations, ...field }) => ({
      ...field,
      label: translations?.[locale] ?? field.label,
    })),
    countries: countriesIn(locale),
    usualCountry: phoneRegion ?? undefined,
  };
}
