import { refuseFile } from '../problems';
import type { Format } from './format';

const EMAIL = ['email', 'email_address', 'mail'];
const PHONE = ['phone', 'phone_number', 'mobile', 'mobile_number', 'mobile_phone', 'telephone', 'tel'];
const NAME = ['full_name', 'display_name'];
const NAME_PARTS = ['first_name', 'given_name', 'last_name', 'family_name', 'surname'];
const OTHERS = ['name', 'role', 'password_hash', 'totp_secret', 'active', 'email_verified', 'phone_verified'];

export const portico: Format = {
  name: 'portico',
  columns: [...EMAIL, ...PHONE, ...NAME, ...NAME_PARTS, ...OTHERS],
  recognizes: (fields) => fields.has(...EMAIL, ...PHONE),
  checkHeader(fields) {
    if (fields.has('password') && !fields.has('password_hash')) refuseFile('passwordColumn');
  },
  read: (fields) => ({
    email: fields.text(...EMAIL),
    // Whoever lists someone vouches for them, as with `user create`.
    emailVerified: fields.flag('email_verified') ?? true,
    phone: fields.text(...PHONE),
    phoneVerified: fields.flag('phone_verified') ?? true,
    name: fields.literal('name') || (fields.text(...NAME) ?? fields.joined(...NAME_PARTS)),
    role: fields.text('role'),
    active: fields.flag('active'),
    passwordHash: fields.text('password_hash'),
    totpSecret: fields.text('totp_secret'),
  }),
};
