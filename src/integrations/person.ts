export const GENDERS = ['male', 'female', 'other'] as const;
export type Gender = (typeof GENDERS)[number];

export interface PostalAddress {
  address1: string;
  address2?: string;
  city?: string;
  state?: string;
  postcode?: string;
  /** ISO 3166-1 alpha-2. */
  country?: string;
}

/** A customer, as WHMCS and Salesforce are told of them. */
export interface Person {
  email: string;
  firstName: string;
  lastName: string;
  /** E.164. */
  phone?: string;
  address?: PostalAddress;
  /** YYYY-MM-DD. */
  dateOfBirth?: string;
  gender?: Gender;
}

/** A customer as a service holds them: any of it may be blank or malformed. */
export interface PersonOnFile {
  firstName?: string | null;
  lastName?: string | null;
  phone?: string | null;
  address: Partial<Record<keyof PostalAddress, string | null>>;
}
