import { joinForeignHash } from '@/platform/hashing/foreign-hashes';
import { firebaseHash } from '../firebase-config';
import { refuseRow } from '../problems';
import type { Format } from './format';

function pbkdf2(digest: string, saltAs: BufferEncoding, keyAs: BufferEncoding): (stored: string) => string {
  return (stored) => {
    const [, iterations, salt = '', key = ''] = stored.split('$');
    return joinForeignHash(
      `pbkdf2-${digest}$i=${iterations}`,
      Buffer.from(salt, saltAs),
      Buffer.from(key, keyAs),
    );
  };
}

const unsalted = (digest: string) => (hex: string) =>
  joinForeignHash(digest, Buffer.alloc(0), Buffer.from(hex, 'hex'));
const asItIs = (stored: string) => stored;

/** From each `password_hasher`'s spelling to ours. */
const HASHERS = new Map<string, (stored: string) => string>(
  Object.entries({
    bcrypt: asItIs,
    bcrypt_sha256_django: asItIs,
    argon2i: asItIs,
    argon2id: asItIs,
    md5: unsalted('md5'),
    sha256: unsalted('sha256'),
    pbkdf2_sha1: pbkdf2('sha1', 'utf8', 'hex'),
    pbkdf2_sha256: pbkdf2('sha256', 'base64', 'base64'),
    pbkdf2_sha256_django: pbkdf2('sha256', 'utf8', 'base64'),
    scrypt_firebase(stored: string) {
      const [hash = '', salt = '', signerKey = '', saltSeparator = '', rounds = '', memCost = ''] =
        stored.split('$');
      return firebaseHash({ signerKey, saltSeparator, rounds, memCost }, salt, hash);
    },
    scrypt_werkzeug(stored: string) {
      const [, n, r, p, salt = '', key = ''] =
        /^\$?scrypt:(\d+):(\d+):(\d+)\$(.*)\$(\w+)$/.exec(stored) ?? [];
      const settings = `scrypt$ln=${Math.log2(Number(n))},r=${r},p=${p}`;
      return joinForeignHash(settings, Buffer.from(salt), Buffer.from(key, 'hex'));
    },
  }),
);

const listed = (text = '') =>
  text
    .toLowerCase()
    .split(/\s*[|,;]\s*/)
    .filter(Boolean);

export const clerk: Format = {
  name: 'clerk',
  recognizes: (fields) => fields.has('primary_email_address', 'primary_phone_number'),
  read(fields) {
    const emails = listed(fields.text('verified_email_addresses'));
    const phones = listed(fields.text('verified_phone_numbers'));
    const email = fields.text('primary_email_address') ?? emails[0];
    const phone = fields.text('primary_phone_number') ?? phones[0];
    const digest = fields.text('password_digest');
    const convert = HASHERS.get(fields.text('password_hasher')?.toLowerCase() ?? 'bcrypt');
    return {
      email,
      emailVerified: emails.includes(email?.toLowerCase() ?? ''),
      phone,
      phoneVerified: phones.includes(phone ?? ''),
      name: fields.joined('first_name', 'last_name'),
      passwordHash: digest && (convert?.(digest) ?? refuseRow('hashUnknown')),
      totpSecret: fields.text('totp_secret'),
    };
  },
};
