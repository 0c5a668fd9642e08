import { findAccount, type UserKey } from '@/features/accounts/accounts';
import { emailOf } from '@/features/accounts/contacts';
import { linkImportedJob } from '@/features/customer-records/search-jobs';
import { ADMIN_ROLE, isAdmin } from '@/features/tenants/roles';
import { fromNow, MINUTE } from '@/platform/clock';
import { enqueue, type JobAttempt } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { externalIdsOf } from '../external-links';
import { integrationsOf } from '../integrations/store';
import { conflictColumns } from '../records/conflict';
import { matchRecords, type Records } from '../records/match';
import { tryChores } from '../sign-up/chores';
import { saveProgress } from '../sign-up/lease';
import { committing, linkAccount, NO_RECORDS } from '../sign-up/linking';
import { ensurePersonAccount } from '../sign-up/person-account';
import { beginSearch, queueSettling } from '../sign-up/progress';
import { owedBy, type Run, withRun } from '../sign-up/run';
import { ensureClient } from '../sign-up/whmcs-client';

// Salesforce's daily quota is shared with the people who are signing up.
const IMPORTED_PER_MINUTE = 20;

type InSameTransaction = (tx: Services) => Promise<void>;

/** The job for an account whose email has been proved. Admins are staff, and are not looked for. */
export async function searchRecords(services: Services, key: UserKey): Promise<void> {
  const account = await findAccount(services, key);
  const email =
    account?.emailVerified && !isAdmin(account) && !account.tenant.suspendedAt && emailOf(services, account);
  if (!email) return;
  const { whmcs, salesforce } = await integrationsOf(services, key.tenantId);
  const linked = await externalIdsOf(services, key);
  if (whmcs ? linked.whmcsClientId : !salesforce || linked.salesforceAccountId) return;
  await withRun(services, await beginSearch(services, key, email), (run) => matchAndLink(run, key.userId));
}

export async function searchImported(
  services: Services,
  { tenantId, after }: { tenantId: string; after?: string },
  { stopping }: JobAttempt,
): Promise<void> {
  const users = await services.db.user.findMany({
    where: {
      tenantId,
      id: { gt: after },
      emailVerified: true,
      role: { not: ADMIN_ROLE },
      externalLink: null,
      signUps: { none: {} },
    },
    select: { id: true },
    orderBy: { id: 'asc' },
    take: IMPORTED_PER_MINUTE,
  });
  let done = after;
  for (const { id } of users) {
    if (stopping.aborted) break;
    await searchRecords(services, { tenantId, userId: id });
    done = id;
  }
  if (users.length < IMPORTED_PER_MINUTE && !stopping.aborted) return;
  const runAt = fromNow(services.clock, MINUTE);
  await enqueue(services, linkImportedJob, { tenantId, after: done }, { runAt, priority: 2 });
}

/** For an account that exists. Returns whether its records agreed; if not, the conflict is stored. */
export async function matchAndLink(run: Run, userId: string, onLinked?: InSameTransaction): Promise<boolean> {
  const { services, signUp, person } = run;
  const { conflict, ...found } = await matchRecords(services, run, {
    ...signUp,
    userId,
    email: person.email,
  });
  // Former customers are imported by the thousand, and nobody is kept out by their closed client.
  if (!conflict || (conflict.kind === 'client_closed' && person.findOnly)) {
    await linkRecords(run, userId, found, onLinked);
    return true;
  }
  await committing(run, async (tx) => {
    await saveProgress(tx.services, tx.signUp, { ...conflictColumns(conflict), ...NO_RECORDS });
    await linkAccount(tx, userId, []);
  });
  return false;
}

/** The rest of the sign-up's steps, for an account that exists. */
export async function linkRecords(
  run: Run,
  userId: string,
  { account, client }: Records,
  onLinked?: InSameTransaction,
): Promise<void> {
  const later = [...(await ensurePersonAccount(run, account)), ...(await ensureClient(run, client))];
  await committing(run, async (tx) => {
    await saveProgress(tx.services, tx.signUp, conflictColumns());
    // A case that was opened meanwhile is tied to the account.
    await linkAccount(tx, userId, run.person.findOnly ? [] : [...later, 'case']);
    if (owedBy(tx.signUp).length) await queueSettling(tx.services, tx.signUp);
    await onLinked?.(tx.services);
  });
  await tryChores(run, owedBy(run.signUp));
}
