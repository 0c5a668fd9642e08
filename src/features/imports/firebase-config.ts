import { invalidField } from '@/platform/errors';
import { joinForeignHash } from '@/platform/hashing/foreign-hashes';
import { appraiseHash } from '@/platform/hashing/hash-costs';

/** A Firebase project's password hash parameters, which its export leaves out. */
export interface FirebaseConfig {
  signerKey: string;
  saltSeparator: string;
  rounds: string;
  memCost: string;
}

export function firebaseHash(config: FirebaseConfig, salt: string, hash: string): string {
  const { memCost, rounds, saltSeparator, signerKey } = config;
  const settings = `fbscrypt$v=1,n=${memCost},r=${rounds},p=1,ss=${saltSeparator},sk=${signerKey}`;
  return joinForeignHash(settings, Buffer.from(salt, 'base64'), Buffer.from(hash, 'base64'));
}

/** Takes the `hash_config { … }` block that Firebase's console shows, or the same values as JSON. */
export function parseFirebaseConfig(text: string): FirebaseConfig {
  const find = (name: string) => {
    const key = name.replace('base64_', '').replace('_', '[_-]?');
    const found = new RegExp(`${key}["']?\\s*[:=]\\s*["']?([\\w+/-]+=*)`, 'i').exec(text)?.[1];
    if (!found) throw invalidField('firebaseConfig', 'imports.errors.firebaseConfig', { name });
    return found;
  };
  const config = {
    signerKey: find('base64_signer_key'),
    saltSeparator: find('base64_salt_separator'),
    rounds: find('rounds'),
    memCost: find('mem_cost'),
  };
  // Said once here, and not on every row.
  if (appraiseHash(firebaseHash(config, '', config.signerKey)) !== 'usable') {
    throw invalidField('firebaseConfig', 'imports.errors.firebaseUnusable');
  }
  return config;
}
