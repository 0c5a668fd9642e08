/** A password hash that another system made, taken apart. */
export type ForeignHash = { salt: Buffer; key: Buffer } & (
  | { scheme: 'argon2'; variant: string; version: number; memoryKiB: number; passes: number; lanes: number }
  | { scheme: 'pbkdf2'; digest: string; iterations: number }
  | { scheme: 'scrypt'; logN: number; r: number; p: number }
  | { scheme: 'firebase'; logN: number; r: number; p: number; separator: Buffer; signerKey: Buffer }
  | { scheme: 'digest'; digest: string }
);

// A shorter key would let wrong passwords through by chance.
const KEY_BYTES = { min: 16, max: 128 };
const MAX_SALT_BYTES = 128;
const DIGEST_BYTES: Record<string, number> = { md5: 16, sha256: 32 };

const NUMBER = '([1-9]\\d{0,14})';
const BASE64 = '([\\w+/-]{0,172}={0,2})';
const ARGON2 = new RegExp(`^argon2(id|i|d)(?:\\$v=(16|19))?\\$m=${NUMBER},t=${NUMBER},p=${NUMBER}$`);
const PBKDF2 = new RegExp(`^pbkdf2-(sha1|sha256|sha512)\\$i=${NUMBER}$`);
const SCRYPT = new RegExp(`^scrypt\\$ln=${NUMBER},r=${NUMBER},p=${NUMBER}$`);
// The spelling that Supabase gives the hashes it took over from Firebase.
const FIREBASE = new RegExp(`^fbscrypt\\$v=1,n=${NUMBER},r=${NUMBER},p=${NUMBER},ss=${BASE64},sk=${BASE64}$`);
const STORED = new RegExp(`^\\$(.{1,500})\\$${BASE64}\\$${BASE64}$`);

const bytes = (base64 = '') => Buffer.from(base64, 'base64');

/** The stored form: `$SETTINGS$SALT$KEY`, after the PHC string format. */
export function joinForeignHash(settings: string, salt: Buffer, key: Buffer): string {
  return ['', settings, ...[salt, key].map((part) => part.toString('base64').replace(/=+$/, ''))].join('$');
}

/** Undefined unless the algorithm would accept every parameter. It may still cost too much to run. */
export function parseForeignHash(stored: string): ForeignHash | undefined {
  const [, settings = '', ...encoded] = STORED.exec(stored) ?? [];
  const [salt, key] = [bytes(encoded[0]), bytes(encoded[1])];
  if (key.length < KEY_BYTES.min || key.length > KEY_BYTES.max || salt.length > MAX_SALT_BYTES) return;
  if (DIGEST_BYTES[settings] === key.length) return { scheme: 'digest', digest: settings, salt, key };

  const [, digest, iterations] = PBKDF2.exec(settings) ?? [];
  if (digest) return { scheme: 'pbkdf2', digest, iterations: Number(iterations), salt, key };

  const [, variant, version = 16, ...costs] = ARGON2.exec(settings) ?? [];
  if (variant) {
    const [memoryKiB = 0, passes = 0, lanes = 0] = costs.map(Number);
    if (salt.length < 8 || memoryKiB < 8 * lanes) return;
    return { scheme: 'argon2', variant, version: Number(version), memoryKiB, passes, lanes, salt, key };
  }

  const scrypt = SCRYPT.exec(settings) ?? FIREBASE.exec(settings);
  if (!scrypt) return;
  const [logN = 0, r = 0, p = 0] = scrypt.slice(1, 4).map(Number);
  if (logN >= 16 * r) return;
  if (scrypt[5] === undefined) return { scheme: 'scrypt', logN, r, p, salt, key };
  const [separator, signerKey] = [bytes(scrypt[4]), bytes(scrypt[5])];
  if (signerKey.length !== key.length) return;
  return { scheme: 'firebase', logN, r, p, separator, signerKey, salt, key };
}
