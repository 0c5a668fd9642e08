import { type Account, canSignIn, getAccount, keyOf, lockAccount } from '@/features/accounts/accounts';
import { phoneOf, shareContacts } from '@/features/accounts/contacts';
import { recordEvent } from '@/features/audit/record';
import { enrolledFactors } from '@/features/factors/enrolled';
import { voidLinks } from '@/features/factors/mailed-links';
import { managingDomainOf } from '@/features/organizations/managed';
import { assertRecentSignIn } from '@/features/sessions/live-session';
import { endAllAccess, endSessions } from '@/features/sessions/revoke';
import { isAdmin } from '@/features/tenants/roles';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { type Authority, signInOf, stillStands, warrantOf } from './authority';
import type { Change, Written } from './changes';
import { type Allowed, decide } from './decide';
import { announce } from './notices';
import { refusalOf } from './refusals';
import { takeSnapshot } from './snapshot';
import { doubtContact, removeContact, setContact } from './writes/contacts';
import { addFactor, removeFactor, renewBackupCodes, resetFactors } from './writes/factors';
import { claim, endSignInsThrough, hasWayIn, link, unlink } from './writes/identities';
import { setPassword } from './writes/password';
import { undo } from './writes/undo';

export interface Changed {
  /** As it now is. A further change starts from this one. */
  account: Account;
  /** New ones, as they are shown, once. */
  backupCodes: string[];
}

const SIGN_OUT_REASONS: Partial<Record<Change['kind'], string>> = {
  password: 'password_changed',
  resetFactors: 'factors_reset',
};

/**
 * The only way to change a contact, password, factor or outside identity: it asks `decide` itself, with the account locked,
 * so a change either comes before a recovery or is refused after it. `read` is the account as it was before
 * the caller judged any proof. It joins the caller's transaction.
 */
export function changeCredentials(
  services: Services,
  authority: Authority,
  read: Account,
  change: Change,
): Promise<Changed> {
  const key = keyOf(read);
  const { origin } = authority;
  return inTransaction(services, async (tx) => {
    // An import holds the tenant's contacts and then its accounts, so this takes them in the same order.
    if (mayTakeContact(change)) await shareContacts(tx, key.tenantId);
    await lockAccount(tx, key);
    const before = await getAccount(tx, key);
    const { ends, undoLinks } = await consult(tx, authority, read, before, change);
    const snapshot = undoLinks === 'issue' ? await takeSnapshot(tx, before) : undefined;
    const mayShutOut = authority.kind === 'session' && ['unlink', 'removeFactor'].includes(change.kind);
    const keepsWayIn = mayShutOut && (await hasWayIn(tx, before));

    const { events, backupCodes = [] } = await write(tx, authority, before, change);
    if (keepsWayIn && !(await hasWayIn(tx, before)))
      throw new AppError('FORBIDDEN', { message: 'errors.lastWayIn', reason: 'last_way_in' });
    if (events.length === 0) return { account: await getAccount(tx, key), backupCodes };

    const reason =
      authority.kind === 'link'
        ? warrantOf(authority)
        : (SIGN_OUT_REASONS[change.kind] ?? 'credentials_changed');
    if (ends === 'all') await endAllAccess(tx, origin, key, reason);
    if (ends === 'others') await endSessions(tx, origin, key, { except: signInOf(authority), reason });
    if (undoLinks === 'void') await voidLinks(tx, key, ['not_me']);
    for (const { action, details } of events) await recordEvent(tx, origin, action, key, details);

    const after = await getAccount(tx, key);
    // Someone who is being moved in has not heard of the account yet.
    const isArriving = authority.kind === 'import' || change.kind === 'link';
    if (isArriving && !before.lastSignInAt) return { account: after, backupCodes };
    await announce(tx, origin, {
      before,
      after,
      events,
      undo: snapshot && { snapshot, causedBy: signInOf(authority) },
    });
    return { account: after, backupCodes };
  });
}

function mayTakeContact(change: Change): boolean {
  return change.kind === 'addFactor'
    ? change.factor.factor === 'SMS'
    : ['contact', 'undo'].includes(change.kind);
}

async function consult(
  tx: Services,
  authority: Authority,
  read: Account,
  account: Account,
  change: Change,
): Promise<Allowed> {
  const decision = decide({
    warrant: warrantOf(authority),
    change: change.kind,
    stands: await stillStands(tx, authority, account.id),
    sameVersion: read.credentialsVersion === account.credentialsVersion,
    byPhoneAlone:
      authority.kind === 'link' &&
      !authority.withSecondProof &&
      tx.cipher.decrypt(authority.link.sentToEncrypted) === phoneOf(tx, account),
    ofManagedEmail:
      change.kind === 'contact' &&
      change.contact.kind === 'email' &&
      (await managingDomainOf(tx, account)) !== null,
    account: {
      canSignIn: canSignIn(account),
      isAdmin: isAdmin(account),
      isActor: authority.kind === 'admin' && authority.session.userId === account.id,
      hasPassword: account.passwordHash !== null,
      smsFactor: account.smsFactor,
      claimable:
        change.kind === 'claim' &&
        !account.emailVerified &&
        (await enrolledFactors(tx, account)).length === 0,
    },
  });
  if (decision.kind === 'refused') throw refusalOf(decision.reason, authority);
  if (decision.needsRecentSignIn && 'session' in authority) assertRecentSignIn(tx, authority.session);
  return decision;
}

async function write(tx: Services, authority: Authority, account: Account, change: Change): Promise<Written> {
  switch (change.kind) {
    case 'password':
      return setPassword(tx, authority, account, change);
    case 'contact':
      return setContact(tx, account, change.contact, change.verified);
    case 'removeContact':
      return removeContact(tx, authority.origin, account, change.which);
    case 'doubtContact':
      return doubtContact(tx, account, change.which);
    case 'addFactor':
      return addFactor(tx, authority, account, change.factor);
    case 'removeFactor':
      return removeFactor(tx, authority.origin, account, change.which);
    case 'resetFactors':
      return resetFactors(tx, authority.origin, account);
    case 'backupCodes':
      return renewBackupCodes(tx, account);
    case 'link':
      return link(tx, account, change.identity);
    case 'unlink':
      await endSignInsThrough(tx, authority.origin, account, change.connectionId, signInOf(authority));
      return unlink(tx, account, { connectionId: change.connectionId });
    case 'claim':
      return claim(tx, account, change.identity);
    case 'undo':
      if (authority.kind !== 'link') throw new AppError('FORBIDDEN');
      return undo(tx, account, authority.link, change.hash);
    case 'voidUndoLinks':
      return { events: [{ action: 'UNDO_LINKS_VOIDED' }] };
  }
}
