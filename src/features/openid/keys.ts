import { generateKeyPair, randomBytes, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import type { JWK } from 'jose';
import { type JWTPayload, SignJWT } from 'jose';
import { type Origin, recordEvent } from '@/features/audit/record';
import { DAY, fromNow, MINUTE } from '@/platform/clock';
import type { SigningKey } from '@/platform/db/models';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';

export const ALGORITHM = 'RS256';

/** A new key is published this long before it signs, so that apps which cache the keys have it in time. */
const NOTICE = 15 * MINUTE;
/** And the old one stays published this long afterwards. */
const OVERLAP = 7 * DAY;
const MAX_KEYS = 5;
const ROTATIONS: Limit = { name: 'signing-keys', max: 20, seconds: 3600 };

export type KeyTimes = Pick<SigningKey, 'id' | 'signsFrom' | 'expiresAt'>;
export type KeyRing = [signing: JWK, ...others: JWK[]];

export interface KeySummary extends KeyTimes {
  status: 'signing' | 'next' | 'retiring';
}

/** The published keys, with the one that signs first. */
export function inOrderOfUse<Key extends KeyTimes>(keys: Key[], now: Date): Key[] {
  const oldestFirst = keys
    .filter(({ expiresAt }) => !expiresAt || expiresAt > now)
    .sort((one, other) => +one.signsFrom - +other.signsFrom || one.id.localeCompare(other.id));
  const signing = oldestFirst.findLast(({ signsFrom }) => signsFrom <= now);
  return signing ? [signing, ...oldestFirst.filter((key) => key !== signing)] : oldestFirst;
}

/** The private keys. */
export async function keyRingOf(services: Services, tenantId: string): Promise<KeyRing> {
  const keys = await keysOf(services, tenantId);
  return keys.map(({ jwkEncrypted }) => JSON.parse(services.cipher.decrypt(jwkEncrypted))) as KeyRing;
}

export async function listKeys(services: Services, tenantId: string): Promise<KeySummary[]> {
  return (await storedKeys(services, tenantId)).map(({ id, signsFrom, expiresAt }, index) => ({
    id,
    status: index === 0 ? 'signing' : signsFrom > services.clock.now() ? 'next' : 'retiring',
    signsFrom,
    expiresAt,
  }));
}

/** With `revoke`, for a key that may have leaked, the new one signs at once and the others are gone. */
export async function rotateKey(
  services: Services,
  origin: Origin,
  tenantId: string,
  { revoke = false }: { revoke?: boolean } = {},
): Promise<{ id: string }> {
  await services.limits.count(ROTATIONS, tenantId);
  const key = await newKey(services, tenantId);
  return withKeysLocked(services, tenantId, async (tx, { length }) => {
    const { db, clock } = tx;
    if (!revoke && length >= MAX_KEYS)
      throw new AppError('CONFLICT', { message: 'apps.errors.tooManyKeys', values: { max: MAX_KEYS } });
    const expiresAt = fromNow(clock, NOTICE + OVERLAP);
    if (revoke) await db.signingKey.deleteMany({ where: { tenantId } });
    else await db.signingKey.updateMany({ where: { tenantId, expiresAt: null }, data: { expiresAt } });
    await db.signingKey.create({
      data: { ...key, signsFrom: fromNow(clock, revoke || !length ? 0 : NOTICE) },
    });
    await recordEvent(tx, origin, 'SIGNING_KEY_ROTATED', { tenantId }, { keyId: key.id, revoke });
    return { id: key.id };
  });
}

const firstKeys = new Map<string, Promise<SigningKey[]>>();

/** A tenant gets its first key when it needs one. Making it is slow, so the requests that wait for it share one. */
async function keysOf(services: Services, tenantId: string): Promise<SigningKey[]> {
  const keys = await storedKeys(services, tenantId);
  if (keys.length > 0) return keys;
  const making =
    firstKeys.get(tenantId) ?? makeFirstKey(services, tenantId).finally(() => firstKeys.delete(tenantId));
  firstKeys.set(tenantId, making);
  return making;
}

async function makeFirstKey(services: Services, tenantId: string): Promise<SigningKey[]> {
  const data = await newKey(services, tenantId);
  return withKeysLocked(services, tenantId, async (tx, keys) =>
    keys.length > 0 ? keys : [await tx.db.signingKey.create({ data })],
  );
}

async function storedKeys({ db, clock }: Services, tenantId: string): Promise<SigningKey[]> {
  return inOrderOfUse(await db.signingKey.findMany({ where: { tenantId } }), clock.now());
}

function withKeysLocked<Result>(
  services: Services,
  tenantId: string,
  work: (tx: Services, keys: SigningKey[]) => Promise<Result>,
): Promise<Result> {
  return inTransaction(services, async (tx) => {
    await lockUntilCommit(tx, `signing-keys:${tenantId}`);
    return work(tx, await storedKeys(tx, tenantId));
  });
}

async function newKey({ cipher, clock }: Services, tenantId: string): Promise<Omit<SigningKey, 'expiresAt'>> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const id = randomBytes(12).toString('hex');
  const jwk = { ...privateKey.export({ format: 'jwk' }), kid: id, alg: ALGORITHM, use: 'sig' };
  const now = clock.now();
  return { id, tenantId, jwkEncrypted: cipher.encrypt(JSON.stringify(jwk)), createdAt: now, signsFrom: now };
}

/** The type keeps one kind of token from passing for another. */
export function signJwt([key]: KeyRing, typ: 'at+jwt' | 'logout+jwt', claims: JWTPayload): Promise<string> {
  return new SignJWT({ ...claims, jti: randomUUID() })
    .setProtectedHeader({ typ, alg: ALGORITHM, kid: key.kid })
    .sign(key);
}
