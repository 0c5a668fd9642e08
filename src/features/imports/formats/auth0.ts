import { refuseRow } from '../problems';
import type { Format } from './format';

export const auth0: Format = {
  name: 'auth0',
  recognizes: (fields) =>
    fields.has('user_id', 'identifiers', 'passwordHash') ||
    // Somebody's own JSON would lose these without a word.
    (fields.has('email', 'phone_number', 'username') && !fields.has('password', 'totp_secret', 'role')),
  read(fields) {
    if (fields.has('custom_password_hash')) refuseRow('hashUnknown');
    const identifier = (type: string) => fields.list('identifiers').find((one) => one.text('type') === type);
    const [email, phone] = [identifier('email'), identifier('phone_number')];
    const factors = fields.list('mfa_factors');
    const totpSecret = factors.map((factor) => factor.nested('totp').text('secret')).find(Boolean);
    // Auth0 fills a missing name with the email.
    const name = fields.text('name');
    return {
      email: fields.text('email') ?? email?.text('value'),
      emailVerified: fields.flag('email_verified') ?? email?.flag('verified'),
      phone: fields.text('phone_number') ?? phone?.text('value'),
      phoneVerified: fields.flag('phone_verified') ?? phone?.flag('verified'),
      name: name && !name.includes('@') ? name : fields.joined('given_name', 'family_name'),
      active: !fields.flag('blocked'),
      passwordHash: fields.text('passwordHash'),
      totpSecret,
      losesFactor: !totpSecret && (factors.length > 0 || fields.first('multifactor') !== undefined),
    };
  },
};
