import { createHmac } from 'node:crypto';
import { genSaltSync } from 'bcrypt';
import { sameSecret } from '../crypto/tokens';
import { verifyForeignHash } from './foreign-hashes';
import type { HashingThreads } from './threads';

export interface StoredPassword {
  passwordHash: string | null;
  passwordImported: boolean;
}

export interface PasswordHasher {
  hash(password: string): Promise<string>;
  /** A refusal takes as long without a stored password, or with a cheaper bcrypt hash, as with a current one. */
  verify(password: string, stored: StoredPassword | null): Promise<boolean>;
  isOutdated(stored: StoredPassword): boolean;
}

const DIGESTED = '$bcrypt-sha256';
const BCRYPT_HASH = /^(\$bcrypt-sha256)?\$2[aby]\$(\d\d)\$([./A-Za-z0-9]{53})$/;

/** bcrypt ignores bytes past the 72nd, and takes "a" and "a\0a" for the same password. */
const fitsBcrypt = (password: string) => Buffer.byteLength(password) <= 72 && !password.includes('\0');

/** Keyed by the salt, so that a leaked plain SHA-256 of the password is no shortcut. */
const digest = (password: string, salt: string) =>
  createHmac('sha256', salt).update(password).digest('base64');

export function createPasswordHasher(threads: HashingThreads, rounds: number): PasswordHasher {
  const waste = (cost: number) => threads.bcrypt('', genSaltSync(cost));

  async function matches(password: string, stored: StoredPassword | null): Promise<boolean> {
    const [, digested, cost, rest] = BCRYPT_HASH.exec(stored?.passwordHash ?? '') ?? [];
    if (!stored || !cost) {
      const decoy = waste(rounds);
      const [right] = await Promise.all([
        stored?.passwordHash && verifyForeignHash(password, stored.passwordHash),
        decoy,
      ]);
      return right === true;
    }
    // $2a$ and $2y$ name the same algorithm, but the library refuses the latter.
    const expected = `$2b$${cost}$${rest}`;
    const salt = expected.slice(0, 29);
    const actual = await threads.bcrypt(digested ? digest(password, salt) : password, salt);
    const wholePasswordCounted = Boolean(digested) || stored.passwordImported || fitsBcrypt(password);
    if (sameSecret(actual, expected) && wholePasswordCounted) return true;
    // Each step of cost doubles the work, so these add up to what a current hash would have taken.
    for (let step = Number(cost); step < rounds; step++) await waste(step);
    return false;
  }

  return {
    async hash(typed) {
      const password = typed.normalize('NFC');
      const salt = genSaltSync(rounds);
      if (fitsBcrypt(password)) return threads.bcrypt(password, salt);
      return DIGESTED + (await threads.bcrypt(digest(password, salt), salt));
    },
    async verify(typed, stored) {
      // Another system may have hashed the bytes as typed. Trying them for every account keeps times equal.
      for (const password of new Set([typed.normalize('NFC'), typed])) {
        if (await matches(password, stored)) return true;
      }
      return false;
    },
    isOutdated({ passwordHash, passwordImported }) {
      return passwordImported || !(Number(BCRYPT_HASH.exec(passwordHash ?? '')?.[2]) >= rounds);
    },
  };
}
