import { keyOf, type UserKey } from '@/features/accounts/accounts';
import { mailboxOf } from '@/features/accounts/email';
import { managingDomainOf } from '@/features/organizations/managed';
import type { MemberKey } from '@/features/organizations/members';
import type { OrganizationKey } from '@/features/organizations/organizations';
import type { DirectoryGroup, DirectoryUser, Prisma, User } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { foldName } from './names';

/** What a directory says of a person. */
export interface Profile {
  userName: string;
  externalId?: string;
  email?: string;
  name?: string;
  givenName?: string;
  familyName?: string;
  active: boolean;
  /** All that it sent, kept so that it can read the same back. */
  attributes: Record<string, unknown>;
}

/** A person in a directory, decrypted. `userName` and `email` are spelt as they are compared. */
export interface Entry
  extends Pick<DirectoryUser, 'id' | 'userId' | 'active' | 'role' | 'createdAt' | 'updatedAt'> {
  userName: string;
  email: string;
  attributes: Profile['attributes'];
  groups: Array<Pick<DirectoryGroup, 'id' | 'name'>>;
}

export interface LookUp {
  by: 'id' | 'userName' | 'email' | 'externalId';
  value: string;
}

const SPELLINGS = { userName: foldName, email: mailboxOf, externalId: String };

export function isRowId(id: string): boolean {
  return /^\w{1,64}$/.test(id);
}

const COLUMNS = {
  id: 'id',
  userId: 'user_id',
  userName: 'user_name_hash',
  email: 'email_hash',
  externalId: 'external_id_hash',
};

type Search = LookUp | { by: 'userId'; value: string };

function storedAs({ cipher }: Services, { by, value }: Search): string[] {
  if (by === 'id' || by === 'userId') return isRowId(value) ? [value] : [];
  return cipher.lookupHashes(SPELLINGS[by](value));
}

/**
 * The OFFSET hides the organization from the planner. During a first sync its statistics say that the directory
 * is empty, and it would read everyone in it.
 */
async function search(
  services: Services,
  { tenantId, organizationId }: OrganizationKey,
  searches: Search[],
): Promise<Array<Pick<DirectoryUser, 'id' | 'userNameHash'>>> {
  const kinds = [...new Set(searches.map(({ by }) => by))];
  if (kinds.length === 0) return [];
  const conditions = kinds.map((kind, place) => `${COLUMNS[kind]} = ANY($${place + 3}::text[])`);
  return services.db.$queryRawUnsafe(
    `SELECT id, user_name_hash AS "userNameHash"
     FROM (SELECT * FROM directory_users WHERE ${conditions.join(' OR ')} OFFSET 0) found
     WHERE tenant_id = $1 AND organization_id = $2`,
    tenantId,
    organizationId,
    ...kinds.map((kind) => searches.flatMap((one) => (one.by === kind ? storedAs(services, one) : []))),
  );
}

function entryOf({ cipher }: Services, row: DirectoryUser, groups: Entry['groups']): Entry {
  const { id, userId, active, role, createdAt, updatedAt } = row;
  return {
    ...{ id, userId, active, role, createdAt, updatedAt, groups },
    userName: cipher.decrypt(row.userNameEncrypted),
    email: cipher.decrypt(row.emailEncrypted),
    attributes: JSON.parse(cipher.decrypt(row.attributesEncrypted)),
  };
}

/** Oldest first, so that newcomers move nobody to another page. */
async function read(
  services: Services,
  query: Pick<Prisma.DirectoryUserFindManyArgs, 'where' | 'skip' | 'take'>,
): Promise<Entry[]> {
  const rows = await services.db.directoryUser.findMany({
    ...query,
    include: {
      groups: { select: { group: { select: { id: true, name: true } } }, orderBy: { groupId: 'asc' } },
    },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  });
  return rows.map((row) =>
    entryOf(
      services,
      row,
      row.groups.map(({ group }) => group),
    ),
  );
}

/** Those whom any of the look-ups finds. */
export async function findEntries(
  services: Services,
  key: OrganizationKey,
  lookUps: LookUp[],
): Promise<Entry[]> {
  const ids = (await search(services, key, lookUps)).map(({ id }) => id);
  return ids.length ? read(services, { where: { tenantId: key.tenantId, id: { in: ids } } }) : [];
}

export async function getEntry(services: Services, key: OrganizationKey, id: string): Promise<Entry> {
  const [entry] = await findEntries(services, key, [{ by: 'id', value: id }]);
  if (!entry) throw new AppError('NOT_FOUND');
  return entry;
}

export function pageOfEntries(
  services: Services,
  key: OrganizationKey,
  page: { skip: number; take: number },
): Promise<Entry[]> {
  return read(services, { where: key, ...page });
}

export function countEntries({ db }: Services, key: OrganizationKey): Promise<number> {
  return db.directoryUser.count({ where: key });
}

/** What every directory has said of this account. */
export async function attributesHeldOn(
  services: Services,
  key: UserKey,
): Promise<Array<Entry['attributes']>> {
  return (await read(services, { where: key })).map(({ attributes }) => attributes);
}

/** Otherwise they could sign up afresh, to an account that their directory could no longer disable. */
export async function assertNotKeptByDirectory(services: Services, user: User): Promise<void> {
  const organizationId = (await managingDomainOf(services, user))?.organizationId;
  const isConnected = { organization: { directoryTokens: { some: {} } } };
  const where = { ...keyOf(user), organizationId, ...isConnected };
  if (organizationId && (await services.db.directoryUser.count({ where })))
    throw new AppError('FORBIDDEN', { message: 'organizations.errors.keptByDirectory' });
}

export type Draft = Profile & { email: string; userId: string | null };

/** No two people of a directory share a name, an address or an account. */
export async function assertUnique(
  services: Services,
  key: OrganizationKey,
  draft: Draft,
  ownId?: string,
): Promise<void> {
  const name: Search = { by: 'userName', value: draft.userName };
  const claims: Search[] = [name, { by: 'email', value: draft.email }];
  if (draft.userId) claims.push({ by: 'userId', value: draft.userId });
  const others = (await search(services, key, claims)).filter(({ id }) => id !== ownId);
  if (others.length === 0) return;
  const hasName = others.some(({ userNameHash }) => storedAs(services, name).includes(userNameHash));
  const message = 'organizations.directory.errors.personTaken';
  const fields = { [hasName ? 'userName' : 'emails']: message } as const;
  throw new AppError('CONFLICT', { message, fields, category: 'uniqueness' });
}

/** Call it with the organizations locked. */
export async function saveEntry(
  tx: Services,
  key: OrganizationKey,
  draft: Draft,
  before?: Entry,
): Promise<Entry> {
  const { db, cipher, clock } = tx;
  const [userName, email] = [foldName(draft.userName), mailboxOf(draft.email)];
  const { externalId, active, userId } = draft;
  const data = {
    userId,
    active,
    attributesEncrypted: cipher.encrypt(JSON.stringify(draft.attributes)),
    userNameEncrypted: cipher.encrypt(userName),
    userNameHash: cipher.lookupHash(userName),
    emailEncrypted: cipher.encrypt(email),
    emailHash: cipher.lookupHash(email),
    externalIdEncrypted: externalId ? cipher.encrypt(externalId) : null,
    externalIdHash: externalId ? cipher.lookupHash(externalId) : null,
    updatedAt: clock.now(),
  };
  const row = before
    ? await db.directoryUser.update({ where: { ...key, id: before.id }, data })
    : await db.directoryUser.create({ data: { ...key, ...data, createdAt: clock.now() } });
  return entryOf(tx, row, before?.groups ?? []);
}

/** Ties an entry to the account that accepted its invitation, and gives the role that its groups call for. */
export async function bindInvited(
  tx: Services,
  { userId, ...key }: MemberKey,
  email: string,
): Promise<string | undefined> {
  const [entry] = await findEntries(tx, key, [{ by: 'email', value: email }]);
  if (!entry?.active) return undefined;
  await tx.db.directoryUser.updateMany({ where: { ...key, userId }, data: { userId: null } });
  await tx.db.directoryUser.update({ where: { ...key, id: entry.id }, data: { userId } });
  return entry.role ?? undefined;
}
