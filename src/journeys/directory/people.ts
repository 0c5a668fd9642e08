import { isDeepStrictEqual } from 'node:util';
import { type Account, keyOf } from '@/features/accounts/accounts';
import { mailboxOf, normalizeEmail } from '@/features/accounts/email';
import { linkByDirectory } from '@/features/credentials/directory-link';
import { type DirectoryAction, recordDirectoryEvent } from '@/features/directories/events';
import {
  assertUnique,
  type Draft,
  type Entry,
  getEntry,
  type Profile,
  saveEntry,
} from '@/features/directories/people';
import { addMember, findMembership, removeMember } from '@/features/organizations/members';
import { getOrganization } from '@/features/organizations/organizations';
import { MEMBER, organizationRoles } from '@/features/organizations/roles';
import { disableAccount, enableAccount } from '@/journeys/admin/people/access';
import { countInvitation, revokeInvitationsTo, sendInvitation } from '@/journeys/organizations/invitations';
import { inTransaction } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import {
  assertProved,
  changeEmail,
  countNewAccount,
  holderOf,
  keepsOutsideRecords,
  lockAddress,
  makeAccountWithRecords,
  makePlainAccount,
  ownDomainOf,
  type Reached,
  reach,
  rename,
} from './accounts';
import { asDirectory, type Directory } from './directory';

/** One person's change, from what is stored to what the directory now says. */
interface Step {
  before?: Entry;
  draft: Draft;
  /** To another address. */
  moves: boolean;
  /** New, or active again. */
  arrives: boolean;
  /** Their account, if this very transaction made it. */
  made?: Account;
}

export async function addPerson(services: Services, directory: Directory, profile: Profile): Promise<Entry> {
  directory.newcomer = profile;
  const step = await stepOf(services, directory, profile);
  if (await needsPlainAccount(services, directory, step.draft))
    return addWithAccount(services, directory, step);
  await prepare(services, directory, step);
  return asDirectory(services, directory, (tx) => apply(tx, directory, step));
}

async function needsPlainAccount(
  services: Services,
  directory: Directory,
  { email }: Draft,
): Promise<boolean> {
  if (await keepsOutsideRecords(services, directory)) return false;
  const domain = await ownDomainOf(services, directory, email);
  return domain?.status === 'verified' && !(await holderOf(services, directory, email));
}

/** With no outside service to wait for, one transaction does it all, in half of the workflow's statements. */
async function addWithAccount(services: Services, directory: Directory, step: Step): Promise<Entry> {
  await countNewAccount(services, directory);
  return inTransaction(services, async (tx) => {
    const made = await makePlainAccount(tx, directory, step.draft);
    return asDirectory(tx, directory, async () => {
      assertProved(await ownDomainOf(tx, directory, step.draft.email));
      return apply(tx, directory, { ...step, made });
    });
  });
}

/** `edit` is asked again under the lock, so that two changes at once both count. */
export async function updatePerson(
  services: Services,
  directory: Directory,
  id: string,
  edit: (before: Entry) => Profile,
): Promise<Entry> {
  async function read(from: Services): Promise<Step> {
    const before = await getEntry(from, directory.key, id);
    return stepOf(from, directory, edit(before), before);
  }
  const step = await read(services);
  // Nothing may stand in the way of someone's leaving.
  if (step.draft.active) await prepare(services, directory, step);
  return inTransaction(services, async (tx) => {
    if (step.moves) await lockAddress(tx, directory, step.draft.email);
    return asDirectory(tx, directory, async () => apply(tx, directory, await read(tx)));
  });
}

/** As if they were made inactive. They also lose their membership, and the directory forgets them. */
export function removePerson(services: Services, directory: Directory, id: string): Promise<void> {
  const { key, origin } = directory;
  return asDirectory(services, directory, async (tx) => {
    const entry = await getEntry(tx, key, id);
    const reached = await reach(tx, directory, entry);
    await shutOut(tx, directory, entry.email, reached);
    if (reached?.managed) await endMembership(tx, directory, reached);
    await tx.db.directoryUser.deleteMany({ where: { ...key, id } });
    const subject = { ...key, userId: reached?.account.id };
    await recordDirectoryEvent(tx, origin, 'DIRECTORY_USER_REMOVED', subject, { directoryUserId: id });
  });
}

async function stepOf(
  services: Services,
  directory: Directory,
  profile: Profile,
  before?: Entry,
): Promise<Step> {
  const email = await addressOf(services, directory, profile, before);
  return {
    before,
    draft: { ...profile, email, userId: before?.userId ?? null },
    moves: before !== undefined && mailboxOf(email) !== before.email,
    arrives: profile.active && !before?.active,
  };
}

async function addressOf(services: Services, directory: Directory, profile: Profile, before?: Entry) {
  // Directories scramble the addresses of people who have left.
  if (before && !profile.active) return before.email;
  const email = normalizeEmail(profile.email ?? profile.userName);
  // A new user name moves an account only within the organization's domains.
  if (before?.userId && !profile.email && !(email && (await ownDomainOf(services, directory, email))))
    return before.email;
  if (email) return email;
  if (before && !profile.email) return before.email;
  throw invalidField('emails', 'organizations.directory.errors.noEmail');
}

/** What no transaction can hold: making an account, and counting an invitation. */
async function prepare(services: Services, directory: Directory, step: Step): Promise<void> {
  const { before, draft, moves, arrives } = step;
  if (draft.userId && !moves && !arrives) return;
  await assertUnique(services, directory.key, draft, before?.id);
  const domain = await ownDomainOf(services, directory, draft.email);
  if (domain && !draft.userId) {
    if (!before) assertProved(domain);
    if (domain.status === 'verified' && !(await holderOf(services, directory, draft.email))) {
      await countNewAccount(services, directory);
      return makeAccountWithRecords(services, directory, draft);
    }
  }
  if (!draft.active || !(arrives || moves)) return;
  const reached = await reachAfter(services, directory, step);
  if (await needsInvitation(services, directory, reached))
    await countInvitation(services, directory.key, draft.email, { rationed: true });
}

/** An account that is not managed stays behind when the directory names an address that is not its own. */
async function reachAfter(services: Services, directory: Directory, { draft, moves, made }: Step) {
  if (made) return { account: made, managed: true };
  const reached = await reach(services, directory, draft);
  return moves && !reached?.managed ? reach(services, directory, { ...draft, userId: null }) : reached;
}

async function needsInvitation(services: Services, { key }: Directory, reached?: Reached): Promise<boolean> {
  if (!reached) return true;
  return !reached.managed && !(await findMembership(services, { ...key, userId: reached.account.id }));
}

async function apply(tx: Services, directory: Directory, step: Step): Promise<Entry> {
  const { key, origin, tenant } = directory;
  const { before, moves, arrives } = step;
  const reached = await reachAfter(tx, directory, step);
  const draft = { ...step.draft, userId: reached?.account.id ?? null };
  // Another entry may hold the account of someone who is leaving, which is no reason to keep them in.
  if (before && !draft.active) draft.userId = before.userId;
  await assertUnique(tx, key, draft, before?.id);
  if (before && moves) await leaveAddress(tx, directory, before, reached);

  const role = organizationRoles(tenant).find((one) => one === before?.role) ?? MEMBER;
  if (!draft.active) await shutOut(tx, directory, draft.email, reached);
  else if (reached?.managed) await keepManaged(tx, directory, step, reached, role);
  else if ((arrives || moves) && (await needsInvitation(tx, directory, reached)))
    await sendInvitation(tx, directory, await getOrganization(tx, key), { email: draft.email, role });

  const action = actionOf(step);
  if (before && !action && draft.userId === before.userId) return before;
  const entry = await saveEntry(tx, key, draft, before);
  const details = { directoryUserId: entry.id, managed: reached?.managed ?? false };
  const subject = { ...key, userId: reached?.account.id };
  await recordDirectoryEvent(tx, origin, action ?? 'DIRECTORY_USER_UPDATED', subject, details);
  return entry;
}

function actionOf({ before, draft, moves }: Step): DirectoryAction | undefined {
  if (!before) return 'DIRECTORY_USER_ADDED';
  if (before.active !== draft.active)
    return draft.active ? 'DIRECTORY_USER_REACTIVATED' : 'DIRECTORY_USER_DEACTIVATED';
  const isSame = !moves && isDeepStrictEqual(before.attributes, draft.attributes);
  return isSame ? undefined : 'DIRECTORY_USER_UPDATED';
}

async function leaveAddress(tx: Services, directory: Directory, before: Entry, now?: Reached): Promise<void> {
  await revokeInvitationsTo(tx, directory.key, before.email);
  const former = await reach(tx, directory, before);
  if (former && former.account.id !== now?.account.id) await endMembership(tx, directory, former);
}

async function keepManaged(
  tx: Services,
  directory: Directory,
  { before, draft, moves, arrives, made }: Step,
  { account }: Reached,
  role: string,
): Promise<void> {
  const { key, origin } = directory;
  const member = { ...key, ...keyOf(account) };
  const isNew = arrives || before?.userId !== account.id;
  if (account.disabledBy === key.organizationId) await enableAccount(tx, origin, account);
  await rename(tx, directory, account, draft.name);
  const current = moves ? await changeEmail(tx, directory, account, draft.email) : account;
  if (made || (isNew && !(await findMembership(tx, member))))
    await addMember(tx, origin, member, role, 'directory');
  await linkByDirectory(tx, origin, current, key.organizationId);
}

async function shutOut(tx: Services, directory: Directory, email: string, reached?: Reached): Promise<void> {
  const { key, origin } = directory;
  await revokeInvitationsTo(tx, key, email);
  if (reached?.managed) await disableAccount(tx, origin, reached.account, key.organizationId);
  else if (reached) await endMembership(tx, directory, reached);
}

/** Even the last owner's, since a tenant's admin can name another. */
async function endMembership(tx: Services, { key, origin }: Directory, { account }: Reached): Promise<void> {
  const member = await findMembership(tx, { ...key, userId: account.id });
  if (member) await removeMember(tx, origin, member);
}
