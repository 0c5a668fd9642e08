import { z } from 'zod';
import { type Origin, recordEvent } from '@/features/audit/record';
import { ago, DAY, fromNow } from '@/platform/clock';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import type { ApiKey, ApiKeyAccess, Prisma } from '@/platform/db/models';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import { lineInput, says } from '@/platform/inputs';
import type { Services } from '@/platform/services';

/** Tells a key from an access token, and lets secret scanners find one that has leaked. */
export const API_KEY_PREFIX = 'portico_key_';
export const MAX_LIVE_KEYS = 50;
const LISTED_AFTER_ENDING = 30 * DAY;

const lifetime = says('developers.errors.keyLifetime');

export const newApiKeyInput = z.object({
  name: lineInput(64),
  access: z.enum(['read', 'write']),
  expiresInDays: z.int(lifetime).min(1, lifetime).max(3650, lifetime).optional(),
});

export interface ApiKeySummary {
  id: string;
  name: string;
  access: ApiKeyAccess;
  status: 'active' | 'expired' | 'revoked';
  lastFour: string;
  createdAt: Date;
  expiresAt: Date | null;
  lastUsedAt: Date | null;
}

/** The only time that `key` is told: just its hash is kept. */
export function createApiKey(
  services: Services,
  origin: Origin,
  tenantId: string,
  { name, access, expiresInDays }: z.output<typeof newApiKeyInput>,
): Promise<ApiKeySummary & { key: string }> {
  return inTransaction(services, async (tx) => {
    const createdAt = tx.clock.now();
    await lockUntilCommit(tx, `api-keys:${tenantId}`);
    if ((await tx.db.apiKey.count({ where: { tenantId, ...liveAt(createdAt) } })) >= MAX_LIVE_KEYS) {
      const values = { max: MAX_LIVE_KEYS };
      throw new AppError('CONFLICT', { message: 'developers.errors.tooManyKeys', values });
    }
    const key = API_KEY_PREFIX + newToken();
    const stored = { tokenHash: hashToken(key), lastFour: key.slice(-4) };
    const expiresAt = expiresInDays ? fromNow(tx.clock, expiresInDays * DAY) : null;
    const row = await tx.db.apiKey.create({
      data: { tenantId, name, access, createdAt, expiresAt, ...stored },
    });
    await recordEvent(tx, origin, 'API_KEY_CREATED', { tenantId }, { keyId: row.id, access });
    return { ...summarize(tx, row), key };
  });
}

/** Newest first. A key that has ended stays in the list for 30 days. */
export async function listApiKeys(services: Services, tenantId: string): Promise<ApiKeySummary[]> {
  const rows = await services.db.apiKey.findMany({
    where: { tenantId, ...liveAt(ago(services.clock, LISTED_AFTER_ENDING)) },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
  });
  return rows.map((row) => summarize(services, row));
}

/** Revoking twice is not an error. */
export function revokeApiKey(
  services: Services,
  origin: Origin,
  tenantId: string,
  id: string,
): Promise<ApiKeySummary> {
  return inTransaction(services, async (tx) => {
    const { count } = await tx.db.apiKey.updateMany({
      where: { id, tenantId, revokedAt: null },
      data: { revokedAt: tx.clock.now() },
    });
    const row = await tx.db.apiKey.findFirst({ where: { id, tenantId } });
    if (!row) throw new AppError('NOT_FOUND', { message: 'developers.errors.keyNotFound' });
    if (count) await recordEvent(tx, origin, 'API_KEY_REVOKED', { tenantId }, { keyId: id });
    return summarize(tx, row);
  });
}

export function statusOf({ clock }: Services, { revokedAt, expiresAt }: ApiKey): ApiKeySummary['status'] {
  if (revokedAt) return 'revoked';
  return expiresAt && expiresAt <= clock.now() ? 'expired' : 'active';
}

function liveAt(moment: Date): Prisma.ApiKeyWhereInput {
  const notYet = (field: 'expiresAt' | 'revokedAt') => ({
    OR: [{ [field]: null }, { [field]: { gt: moment } }],
  });
  return { AND: [notYet('expiresAt'), notYet('revokedAt')] };
}

function summarize(services: Services, row: ApiKey): ApiKeySummary {
  const { id, name, access, lastFour, createdAt, expiresAt, lastUsedAt } = row;
  return { id, name, access, status: statusOf(services, row), lastFour, createdAt, expiresAt, lastUsedAt };
}
