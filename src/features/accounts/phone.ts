import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import type { MessageKey } from '@/messages/translate';
import type { Tenant } from '@/platform/db/models';
import { AppError } from '@/platform/errors';

const VIETNAMESE_MOBILE = /^(?:0|84|\+84)((?:3[2-9]|5[2689]|7[06-9]|8[1-9]|9[0-9])\d{7})$/;

/** E.164, from a number typed in any usual way for the region. */
export function normalizePhone(typed: string, region: string | null): string | undefined {
  const digits = typed
    .normalize('NFKC')
    .replace(/[\s\p{Cf}\p{Pd}\u2212\u30fc./]/gu, '')
    .replace(/^(\+\d{1,3})\(0\)/, '$1')
    .replace(/[()]/g, '');
  if (!/^\+?\d{4,20}$/.test(digits)) return undefined;
  if (region === 'VN') {
    const national = VIETNAMESE_MOBILE.exec(digits)?.[1];
    return national && `+84${national}`;
  }
  const phone = parsePhoneNumberFromString(digits, (region ?? undefined) as CountryCode | undefined);
  return phone?.isValid() ? phone.number : undefined;
}

export function parsePhone(typed: string, region: string | null): string {
  const phone = normalizePhone(typed, region);
  if (phone) return phone;
  throw new AppError('INVALID_INPUT', {
    message: 'errors.phoneInvalid',
    fields: { phone: adviceFor(typed, region) },
  });
}

function adviceFor(typed: string, region: string | null): MessageKey {
  if (region === 'VN') return 'errors.phoneInvalidVietnam';
  return region || typed.includes('+') ? 'errors.phoneInvalid' : 'errors.phoneNeedsCountryCode';
}

/**
 * For a number that an account may already have: one that the tenant's region would now refuse is read as in
 * a former region, or by its country code. What is stored plays no part, so the reply tells a stranger nothing.
 */
export function readEnrolledPhone(
  typed: string,
  { phoneRegion, formerPhoneRegions }: Tenant,
): string | undefined {
  const readings = [phoneRegion, ...formerPhoneRegions, null].map((region) => normalizePhone(typed, region));
  return readings.find(Boolean);
}

export function parseEnrolledPhone(typed: string, tenant: Tenant): string {
  return readEnrolledPhone(typed, tenant) ?? parsePhone(typed, tenant.phoneRegion);
}

/** What to store beside a new phone region. */
export function regionsBefore({ phoneRegion, formerPhoneRegions }: Tenant): string[] {
  return [...new Set([phoneRegion ?? [], formerPhoneRegions].flat())];
}

export function countryOf(phone: string): string | undefined {
  return parsePhoneNumberFromString(phone)?.country;
}

export function maskPhone(phone: string): string {
  return `***${phone.slice(-3)}`;
}
