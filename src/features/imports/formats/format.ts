import type { FirebaseConfig } from '../firebase-config';
import type { Fields } from '../reading/fields';

export type FormatName = 'portico' | 'auth0' | 'clerk' | 'supabase' | 'keycloak' | 'firebase' | 'whmcs';

/** A person in Portico's terms, before anything is checked. */
export interface Draft {
  email?: string;
  emailVerified?: boolean;
  phone?: string;
  phoneVerified?: boolean;
  name?: string;
  role?: string;
  active?: boolean;
  /** In a form that the password hasher reads. */
  passwordHash?: string;
  /** In base32, or as an `otpauth:` address. */
  totpSecret?: string;
  /** They had a way of signing in that cannot be carried over, such as a passkey. */
  losesFactor?: boolean;
  losesName?: boolean;
}

export interface FormatContext {
  now: Date;
  firebase?: FirebaseConfig;
}

/** One system's export. */
export interface Format {
  name: FormatName;
  /** Goes by the names of the fields alone. */
  recognizes(fields: Fields): boolean;
  read(fields: Fields, context: FormatContext): Draft;
  /** For files that people write themselves: every column that is read, and a look at the header. */
  columns?: string[];
  checkHeader?(fields: Fields): void;
}
