import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import { invalidField } from '@/platform/errors';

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
  if (region === 'VN') throw invalidField('phone', 'errors.phoneInvalidVietnam');
  throw invalidField(
    'phone',
    region || typed.includes('+') ? 'errors.phoneInvalid' : 'errors.phoneNeedsCountryCode',
  );
}

export function countryOf(phone: string): string | undefined {
  return parsePhoneNumberFromString(phone)?.country;
}

export function maskPhone(phone: string): string {
  return `***${phone.slice(-3)}`;
}
