import { successorInGrace, successorOf } from '@/features/sessions/successor';
import { epochOf, SECOND } from '@/platform/clock';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import type { Services } from '@/platform/services';
import type { Client, StoredToken, TokenKind } from './presented';

/** Forward auth tells Portico's access tokens from an app's own by it, without a read. */
export const ACCESS_TOKEN_PREFIX = 'poa_';

export interface NewToken {
  value: string;
  kind: TokenKind;
  /** In seconds, as in a JWT. */
  payload: { exp: number };
  grantId?: string;
  userCodeHash?: string;
}

const INSERT_INTO = `
  INSERT INTO openid_tokens (token_hash, tenant_id, app_id, grant_id, kind, payload, expires_at, user_code_hash)`;

const STORE = `${INSERT_INTO} VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`;

// The grant is locked before its token, as ending a session takes them.
const ROTATE = `
  WITH spent AS (
    UPDATE openid_tokens SET used_at = $2, successor_seed = $3
    WHERE token_hash = $1 AND used_at IS NULL AND EXISTS (SELECT FROM openid_grants WHERE id = $4 FOR KEY SHARE)
    RETURNING *)
  ${INSERT_INTO} SELECT $5, tenant_id, NULL, grant_id, kind, payload || $6::jsonb, $7, NULL FROM spent`;

const FOREIGN_KEY_VIOLATION = '23503';

/** False if its grant or app has just gone. */
export async function storeToken(
  { pool }: Services,
  client: Client,
  { value, kind, payload, grantId, userCodeHash }: NewToken,
): Promise<boolean> {
  const owner = [client.tenantId, grantId ? null : client.id, grantId];
  const values = [hashToken(value), ...owner, kind, payload, new Date(payload.exp * SECOND), userCodeHash];
  try {
    await pool.query({ name: pool.nameFor(STORE), text: STORE, values });
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === FOREIGN_KEY_VIOLATION) return false;
    throw error;
  }
}

/** Of any number of requests with one code, this is true for one. */
export async function spendCode({ db, clock }: Services, { hash }: StoredToken): Promise<boolean> {
  const where = { tokenHash: hash, usedAt: null };
  return (await db.openIdToken.updateMany({ where, data: { usedAt: clock.now() } })).count === 1;
}

/** The token's successor, or none for a reuse. A retry gets the same one, so a grant's tokens never fork. */
export async function rotateRefreshToken(
  services: Services,
  value: string,
  { hash, grant }: StoredToken,
  expiresAt: Date,
): Promise<string | undefined> {
  const { pool, db, clock } = services;
  const seed = newToken();
  const successor = successorOf(services, value, seed);
  const times = { iat: epochOf(clock.now()), exp: epochOf(expiresAt) };
  const values = [hash, clock.now(), seed, grant?.id, hashToken(successor), times, expiresAt];
  if ((await pool.query({ name: pool.nameFor(ROTATE), text: ROTATE, values })).rowCount) return successor;

  const used = await db.openIdToken.findUnique({ where: { tokenHash: hash } });
  const given = used && successorInGrace(services, value, used);
  if (!given) return undefined;
  return (await db.openIdToken.count({ where: { tokenHash: hashToken(given), usedAt: null } }))
    ? given
    : undefined;
}

export async function deleteToken({ db }: Services, { hash }: StoredToken): Promise<void> {
  await db.openIdToken.deleteMany({ where: { tokenHash: hash } });
}
