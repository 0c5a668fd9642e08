import { createCipheriv, createHash, timingSafeEqual } from 'node:crypto';
import { type ForeignHash, parseForeignHash } from './foreign-hashes';
import { isAffordable, MAX_HASH_MEMORY } from './hash-costs';
import type { HashingThreads } from './threads';

const ARGON2_VARIANTS = ['d', 'i', 'id'];

async function derive(threads: HashingThreads, password: string, hash: ForeignHash): Promise<Uint8Array> {
  const { salt, key } = hash;
  switch (hash.scheme) {
    case 'digest':
      return createHash(hash.digest).update(salt).update(password).digest();
    case 'pbkdf2':
      return threads.derive('pbkdf2', password, salt, hash.iterations, key.length, hash.digest);
    case 'argon2':
      return threads.derive('argon2', password, {
        algorithm: ARGON2_VARIANTS.indexOf(hash.variant),
        version: hash.version === 19 ? 1 : 0,
        memoryCost: hash.memoryKiB,
        timeCost: hash.passes,
        parallelism: hash.lanes,
        outputLen: key.length,
        salt,
      });
    default: {
      const costs = { N: 2 ** hash.logN, r: hash.r, p: hash.p, maxmem: 2 * MAX_HASH_MEMORY };
      if (hash.scheme === 'scrypt') return threads.derive('scrypt', password, salt, key.length, costs);
      // Firebase stores its project's signer key, encrypted under what scrypt gives.
      const derived = await threads.derive(
        'scrypt',
        password,
        Buffer.concat([salt, hash.separator]),
        32,
        costs,
      );
      return createCipheriv('aes-256-ctr', derived, Buffer.alloc(16)).update(hash.signerKey);
    }
  }
}

export async function verifyForeignHash(
  threads: HashingThreads,
  password: string,
  stored: string,
): Promise<boolean> {
  const hash = parseForeignHash(stored);
  if (!hash || !isAffordable(hash)) return false;
  return timingSafeEqual(await derive(threads, password, hash), hash.key);
}
