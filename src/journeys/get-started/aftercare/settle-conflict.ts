import { recordEvent } from '@/features/audit/record';
import type { PersonOnFile } from '@/integrations/person';
import { accountWithId } from '@/integrations/salesforce/people';
import { isServiceError } from '@/integrations/service-error';
import { getClient } from '@/integrations/whmcs/clients';
import type { Admin } from '@/journeys/admin/admin';
import type { SignUp } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { assertUnclaimed, storeLinks } from '../external-links';
import { classify } from '../failures';
import { type Integrations, integrationsOf } from '../integrations/store';
import { conflictColumns, isBarrier } from '../records/conflict';
import type { Records } from '../records/match';
import { inProgress, saveProgress, takeLease } from '../sign-up/lease';
import { committing, NO_RECORDS } from '../sign-up/linking';
import { queueSettling } from '../sign-up/progress';
import { type Run, withRun } from '../sign-up/run';
import { linkRecords, matchAndLink } from './link-existing';

/** None of them changes a link that a service holds. */
export const CHOICES = ['recheck', 'link', 'dismiss'] as const;
export type Choice = (typeof CHOICES)[number];

export interface RecordView {
  id: string;
  /** Both are null if the service has no such record. */
  name: string | null;
  email: string | null;
}

export interface ConflictView {
  client: RecordView | null;
  account: RecordView | null;
  choices: Choice[];
}

/** The two records, as the services hold them now. */
export async function viewConflict(
  services: Services,
  admin: Admin,
  signUpId: string,
): Promise<ConflictView> {
  const signUp = await findConflict(services, admin, signUpId);
  const integrations = await integrationsOf(services, signUp.tenantId);
  const { client, account } = await recordsOf(integrations, signUp).catch(explain);
  return {
    client: viewOf(signUp.conflictClientId, client),
    account: viewOf(signUp.conflictAccountId, account),
    choices: choicesFor(signUp),
  };
}

/** `settled` is false when a second look finds that the records still disagree. */
export async function settleConflict(
  services: Services,
  admin: Admin,
  { signUpId, choice }: { signUpId: string; choice: Choice },
): Promise<{ settled: boolean }> {
  const signUp = await takeLease(services, await findConflict(services, admin, signUpId));
  if (!signUp) throw inProgress('integrations.errors.conflictBusy');
  return withRun(services, signUp, async (run) => {
    const { conflict, tenantId, userId } = signUp;
    if (!conflict) throw new AppError('NOT_FOUND');
    if (!choicesFor(signUp).includes(choice)) throw cannotLink();
    const audit = (tx: Services, ids: Partial<SignUp> = signUp) =>
      recordEvent(
        tx,
        admin.origin,
        'SIGN_UP_CONFLICT_SETTLED',
        { tenantId, userId },
        {
          signUpId,
          conflict,
          choice,
          whmcsClientId: ids.whmcsClientId,
          salesforceAccountId: ids.salesforceAccountId,
        },
      );

    if (choice === 'dismiss' || !userId) {
      await committing(run, async (tx) => {
        await saveProgress(tx.services, tx.signUp, { ...conflictColumns(), ...NO_RECORDS });
        if (userId) await storeLinks(tx.services, { tenantId, userId });
        await audit(tx.services, {});
      });
      return { settled: true };
    }
    // A client may be created and then not linked.
    await queueSettling(services, signUp);
    if (choice === 'recheck') return { settled: await matchAndLink(run, userId, audit) };
    await linkPair(run, userId, audit);
    return { settled: true };
  }).catch(explain);
}

async function linkPair(run: Run, userId: string, audit: (tx: Services) => Promise<void>): Promise<void> {
  const { services, signUp } = run;
  const { client, account } = await recordsOf(run, signUp);
  if (!(client || account) || client?.status === 'Closed') throw cannotLink();
  const ids = { whmcsClientId: client?.id, salesforceAccountId: account?.accountId };
  await assertUnclaimed(services, { tenantId: signUp.tenantId, userId }, ids);
  // No record is created in place of one that the link names and Portico cannot read.
  const whmcs = signUp.conflictClientId && !client ? undefined : run.whmcs;
  const salesforce = signUp.conflictAccountId && !account ? undefined : run.salesforce;
  await linkRecords({ ...run, whmcs, salesforce }, userId, { client, account }, audit);
}

function choicesFor({ userId, conflict }: SignUp): Choice[] {
  if (!userId) return ['dismiss'];
  return isBarrier(conflict) ? ['recheck', 'dismiss'] : [...CHOICES];
}

async function findConflict({ db }: Services, { tenant }: Admin, id: string): Promise<SignUp> {
  const signUp = await db.signUp.findFirst({ where: { tenantId: tenant.id, id, conflict: { not: null } } });
  if (!signUp) throw new AppError('NOT_FOUND');
  return signUp;
}

async function recordsOf(
  { whmcs, salesforce }: Integrations,
  { conflictClientId: clientId, conflictAccountId: accountId }: SignUp,
): Promise<Records> {
  const ifUnknown = (error: unknown) =>
    isServiceError(error, 'rejected') ? undefined : Promise.reject(error);
  return {
    client: whmcs && clientId ? await getClient(whmcs, clientId).catch(ifUnknown) : undefined,
    account:
      salesforce && accountId ? await accountWithId(salesforce, accountId).catch(ifUnknown) : undefined,
  };
}

function viewOf(id: string | null, record?: { email: string; person: PersonOnFile }): RecordView | null {
  const name = [record?.person.firstName, record?.person.lastName].filter(Boolean).join(' ');
  return id ? { id, name: name || null, email: record?.email || null } : null;
}

function cannotLink(): AppError {
  return new AppError('INVALID_INPUT', { message: 'integrations.errors.cannotLink' });
}

function explain(error: unknown): never {
  throw isServiceError(error) ? classify(error) : error;
}
