import { unescapeText } from '@/integrations/whmcs/encoding';
import { joinForeignHash } from '@/platform/hashing/foreign-hashes';
import type { Format } from './format';

const unescaped = (text: string | undefined) => text && unescapeText(text);

/** Before version 6.3 it was `md5(salt + password):salt`. */
function passwordHash(stored: string | undefined): string | undefined {
  const [, hex, salt = ''] = /^([0-9a-f]{32}):(.+)$/i.exec(stored ?? '') ?? [];
  return hex ? joinForeignHash('md5', Buffer.from(salt), Buffer.from(hex, 'hex')) : stored;
}

export const whmcs: Format = {
  name: 'whmcs',
  recognizes: (fields) =>
    fields.has('email') &&
    fields.has('first_name') &&
    (fields.has('password', 'email_verified_at') || (fields.has('companyname') && fields.has('status'))) &&
    !fields.has('role', 'password_hash', 'totp_secret'),
  read: (fields) => ({
    email: unescaped(fields.text('email')),
    // MySQL writes "never" as a date of zeros.
    emailVerified: /[1-9]/.test(fields.text('email_verified_at') ?? '') || fields.flag('email_verified'),
    phone: fields.text('phonenumber'),
    name: unescaped(fields.joined('first_name', 'last_name') ?? fields.text('companyname')),
    // An inactive client has no services, but can still sign in.
    active: fields.text('status')?.toLowerCase() !== 'closed',
    passwordHash: passwordHash(fields.text('password')),
    losesFactor: Boolean(fields.text('second_factor', 'authmodule')),
  }),
};
