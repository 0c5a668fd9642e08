import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

export interface FieldKeys {
  currentVersion: number;
  byVersion: Map<number, Buffer>;
  /** Local mode generated them, and no setting names them. */
  inDataFolder?: boolean;
}

export interface FieldCipher {
  /** The version of the key that new values get. */
  writingVersion(): number;
  /** For `holdFieldKeys`, which agrees on the version with the other processes. */
  writeUnder(version: number): void;
  /** `enc:v{version}:{iv}:{tag}:{ciphertext}` in hex. */
  encrypt(plaintext: string): string;
  /** Opens a value under any configured key. A legacy value that was never encrypted is returned as it is. */
  decrypt(stored: string): string;
  /** The hash to store beside an encrypted email or phone. */
  lookupHash(value: string): string;
  /** The hashes to search for: one per configured key, so that look-ups hold during a rotation. */
  lookupHashes(value: string): string[];
}

const ENVELOPE = /^enc:v([1-9]\d{0,5}):([0-9a-f]{24}):([0-9a-f]{32}):([0-9a-f]*)$/i;
// Existing data in this format was hashed with this label, so it can never change.
const LOOKUP_KEY_LABEL = 'goodgo-field-hash';

/** The key version that a stored value names, or nothing for legacy plaintext. */
export function keyVersionOf(stored: string): number | undefined {
  return Number(/^enc:v(\d{1,6}):/.exec(stored)?.[1]) || undefined;
}

export function createFieldCipher({ currentVersion, byVersion }: FieldKeys): FieldCipher {
  const keyFor = (version: number) => {
    const key = byVersion.get(version);
    if (!key) throw new Error(`No field key of version ${version}: add it to FIELD_ENCRYPTION_OLD_KEYS`);
    return key;
  };
  const writerFor = (version: number) => ({
    version,
    key: keyFor(version),
    hash: lookupHasher(keyFor(version)),
  });
  let writer = writerFor(currentVersion);
  const hashers = [...byVersion.values()].map(lookupHasher);

  return {
    writingVersion: () => writer.version,
    writeUnder(version) {
      writer = writerFor(version);
    },
    encrypt(plaintext) {
      const iv = randomBytes(12);
      const cipher = createCipheriv('aes-256-gcm', writer.key, iv);
      const body = Buffer.concat([cipher.update(plaintext, 'utf8'), cipher.final()]);
      const parts = [iv, cipher.getAuthTag(), body].map((part) => part.toString('hex'));
      return `enc:v${writer.version}:${parts.join(':')}`;
    },
    decrypt(stored) {
      if (!stored.startsWith('enc:')) return stored;
      const [, version, iv = '', tag = '', body = ''] = ENVELOPE.exec(stored) ?? [];
      if (!version || body.length % 2) throw new Error('Malformed encrypted field');
      const decipher = createDecipheriv('aes-256-gcm', keyFor(Number(version)), Buffer.from(iv, 'hex'));
      decipher.setAuthTag(Buffer.from(tag, 'hex'));
      return Buffer.concat([decipher.update(body, 'hex'), decipher.final()]).toString('utf8');
    },
    lookupHash: (value) => writer.hash(value),
    lookupHashes: (value) => hashers.map((hash) => hash(value)),
  };
}

function lookupHasher(fieldKey: Buffer): (value: string) => string {
  const key = Buffer.from(hkdfSync('sha256', fieldKey, '', LOOKUP_KEY_LABEL, 32));
  return (value) => createHmac('sha256', key).update(value.trim().toLowerCase()).digest('hex');
}
