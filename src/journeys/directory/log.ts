import { normalizeEmail } from '@/features/accounts/email';
import { recordDirectoryEvent } from '@/features/directories/events';
import { findEntries } from '@/features/directories/people';
import { managingDomainOf } from '@/features/organizations/managed';
import { keyOfOrganization } from '@/features/organizations/organizations';
import { type Manager, openOrganization } from '@/journeys/organizations/manager';
import { type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import { type AppCode, type AppError, isAppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { holderOf } from './accounts';
import type { Directory } from './directory';

/** A directory that is set up wrongly repeats each mistake for every person. */
export const REFUSALS_LOGGED: Limit = { name: 'directory-refusals', max: 100, seconds: 3600 };

const OWN_MESSAGES = 'organizations.directory.errors.';

/** For a refusal that is worded elsewhere. The codes that are missing here are not the owner's to mend. */
const PROBLEMS: Partial<Record<AppCode, string>> = {
  INVALID_INPUT: 'invalidValue',
  CONFLICT: 'conflict',
  PAYLOAD_TOO_LARGE: 'tooLarge',
  RATE_LIMITED: 'rate',
  UNAVAILABLE: 'unavailable',
};

export interface DirectoryEvent {
  id: string;
  action: string;
  timestamp: Date;
  /** The person's address, or the name of the group or token. Of a person who was removed, only their name. */
  subject: string | null;
  /** Why a request was refused. */
  problem: string | null;
  /** Whether the person's account is managed. */
  managed: boolean | null;
  role: string | null;
  /** A group's members who joined, left, or were named and are not in the directory. */
  added: number | null;
  removed: number | null;
  unknown: number | null;
}

/** `targetId` is the person or group that the request named. */
export async function logRefusal(
  services: Services,
  directory: Directory,
  { appCode, details }: AppError,
  targetId?: string,
): Promise<void> {
  const { key, origin } = directory;
  const general = PROBLEMS[appCode];
  if (!general) return;
  const problem = details.message?.startsWith(OWN_MESSAGES)
    ? details.message.slice(OWN_MESSAGES.length)
    : general;
  try {
    await services.limits.count(REFUSALS_LOGGED, key.organizationId);
    const known = await knownNewcomer(services, directory);
    const told = { problem, targetId: targetId ?? known.entryId };
    await recordDirectoryEvent(services, origin, 'DIRECTORY_REFUSED', { ...key, userId: known.userId }, told);
  } catch (err) {
    if (!isAppError(err, 'RATE_LIMITED')) services.log.warn({ err }, "a directory's refusal went unlogged");
  }
}

/**
 * An event holds ids and never an address, so it can name only someone whom the directory has, or whose account
 * the organization manages.
 */
async function knownNewcomer(
  services: Services,
  directory: Directory,
): Promise<{ entryId?: string; userId?: string }> {
  const { key, newcomer } = directory;
  if (!newcomer) return {};
  const email = normalizeEmail(newcomer.email ?? newcomer.userName);
  const [entry] = await findEntries(services, key, [
    { by: 'userName', value: newcomer.userName },
    { by: 'email', value: email ?? '' },
  ]);
  if (entry) return { entryId: entry.id };
  const user = email && (await holderOf(services, directory, email));
  const isManaged = user && (await managingDomainOf(services, user))?.organizationId === key.organizationId;
  return isManaged ? { userId: user.id } : {};
}

type Row = Omit<DirectoryEvent, 'subject'> & Record<'targetId' | 'userId', string | null>;

/** Newest first. It is the directory's part of the audit log, without network addresses. */
export async function directoryLog(
  services: Services,
  manager: Manager,
  { cursor, limit }: PageQuery,
): Promise<Page<DirectoryEvent>> {
  const { db, pool } = services;
  const key = keyOfOrganization(await openOrganization(services, manager));
  const { rows } = await pool.query<Row>(
    `SELECT id, action, timestamp, user_id AS "userId", details ->> 'problem' AS problem,
       details ->> 'role' AS role, details -> 'managed' AS managed,
       details -> 'added' AS added, details -> 'removed' AS removed, details -> 'unknown' AS unknown,
       coalesce(details ->> 'directoryUserId', details ->> 'groupId', details ->> 'tokenId',
         details ->> 'targetId') AS "targetId"
     FROM audit_events
     WHERE tenant_id = $1 AND details ->> 'organizationId' = $2 AND starts_with(action, 'DIRECTORY_')
       AND ($3::timestamptz IS NULL OR (timestamp, id) < ($3, $4::bigint))
     ORDER BY timestamp DESC, id DESC LIMIT $5`,
    [key.tenantId, key.organizationId, cursor?.at, cursor?.id, limit + 1],
  );
  const ids = rows.flatMap(({ targetId }) => targetId ?? []);
  const where = { ...key, id: { in: ids } };
  const userIds = rows.flatMap(({ userId }) => userId ?? []);
  const entries = await findEntries(
    services,
    key,
    ids.map((value) => ({ by: 'id', value })),
  );
  const named = [
    ...entries.map(({ id, email }) => ({ id, name: email })),
    ...(await db.directoryGroup.findMany({ where })),
    ...(await db.directoryToken.findMany({ where })),
    ...(await db.user.findMany({ where: { tenantId: key.tenantId, id: { in: userIds } } })),
  ];
  const nameOf = (wanted: string | null) => named.find(({ id }) => id === wanted)?.name;
  const events = rows.map(({ targetId, userId, ...event }) => ({
    ...event,
    subject: nameOf(targetId) ?? nameOf(userId) ?? null,
  }));
  return pageOf(events, limit, ({ timestamp, id }) => ({ at: timestamp, id }));
}
