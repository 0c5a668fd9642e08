import type { Origin } from '@/features/audit/record';
import { assertRoomFor } from '@/features/organizations/limits';
import { type OrganizationKey, refuseBesideOlderRelease } from '@/features/organizations/organizations';
import { tokenRows } from '@/features/tenants/token-rows';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import type { DirectoryToken, Tenant } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { recordDirectoryEvent } from './events';

export const SCIM_PATH = '/scim/v2';

/** Lets secret scanners find one that has leaked. */
const TOKEN_PREFIX = 'portico_scim_';

export interface DirectoryTokenSummary
  extends Pick<DirectoryToken, 'id' | 'name' | 'lastFour' | 'createdAt' | 'lastUsedAt'> {}

function summarize({ id, name, lastFour, createdAt, lastUsedAt }: DirectoryToken): DirectoryTokenSummary {
  return { id, name, lastFour, createdAt, lastUsedAt };
}

/** Newest first. */
export async function tokensOf({ db }: Services, key: OrganizationKey): Promise<DirectoryTokenSummary[]> {
  const rows = await db.directoryToken.findMany({
    where: key,
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
  });
  return rows.map(summarize);
}

/** The only time that `token` is told. Call it with the organizations locked. */
export async function issueToken(
  tx: Services,
  origin: Origin,
  key: OrganizationKey,
  name: string,
): Promise<DirectoryTokenSummary & { token: string }> {
  await refuseBesideOlderRelease(tx);
  assertRoomFor('directoryTokens', await tx.db.directoryToken.count({ where: key }));
  const token = TOKEN_PREFIX + newToken();
  const row = await tx.db.directoryToken.create({
    data: { ...key, name, tokenHash: hashToken(token), lastFour: token.slice(-4), createdAt: tx.clock.now() },
  });
  await recordDirectoryEvent(tx, origin, 'DIRECTORY_TOKEN_CREATED', key, { tokenId: row.id });
  return { ...summarize(row), token };
}

export async function deleteToken(
  tx: Services,
  origin: Origin,
  key: OrganizationKey,
  id: string,
): Promise<void> {
  const { count } = await tx.db.directoryToken.deleteMany({ where: { ...key, id } });
  if (!count) throw new AppError('NOT_FOUND');
  await recordDirectoryEvent(tx, origin, 'DIRECTORY_TOKEN_REVOKED', key, { tokenId: id });
}

export function badToken(): AppError {
  const message = 'organizations.directory.errors.token';
  return new AppError('UNAUTHORIZED', { message, reason: 'bad_directory_token' });
}

const tokens = tokenRows('directory_tokens');

export async function checkToken(
  services: Services,
  token = '',
): Promise<DirectoryToken & { tenant: Tenant }> {
  const row = await tokens.find(services, token);
  if (!row) throw badToken();
  await tokens.noteUse(services, row);
  return row;
}
