import type { Country } from '@/features/accounts/countries';

/** What the get-started forms know of the tenant and of where the visitor is going. */
export interface Door {
  tenant: string;
  name: string;
  returnPath: string | undefined;
  selfSignUp: boolean;
  /** WHMCS or Salesforce is set up, so there is a use for an address, a birth date and a gender. */
  keepsRecords: boolean;
  countries: Country[];
  usualCountry: string | undefined;
}
