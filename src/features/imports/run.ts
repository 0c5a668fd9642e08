import { setImmediate } from 'node:timers/promises';
import { reserveAllContacts } from '@/features/accounts/contacts';
import type { Origin } from '@/features/audit/record';
import { ADMIN_ROLE } from '@/features/tenants/roles';
import type { Tenant } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { isAppError } from '@/platform/errors';
import { isNewKindOfHash } from '@/platform/hashing/read-hash';
import type { Services } from '@/platform/services';
import { insertAccounts, placeInOrganizations, refreshStatistics } from './accounts/insert';
import { matchAccounts } from './accounts/match';
import { settleMatch } from './accounts/update';
import { addRows, type Counts, NO_COUNTS } from './counts';
import type { FirebaseConfig } from './firebase-config';
import { MAX_ENTRIES } from './limits';
import type { OpenFile } from './open-file';
import { asFileProblem, refuseFile } from './problems';
import { checkEntry, type RowContext, rowContext } from './rows/check';
import { watchForRepeats } from './rows/repeats';
import { type Row, settle } from './rows/row';

/** Small enough that neither the event loop nor the tenant's sign-ups wait long for one. */
export const BATCH_ROWS = 250;

export interface Batch {
  rows: Row[];
  /** Up to and including these rows. */
  counts: Counts;
}

export interface RunOptions {
  dryRun: boolean;
  firebase?: FirebaseConfig;
  /** Also mends the accounts that exist, on this authority. */
  updateBy?: Origin;
  refuseAdmins?: boolean;
  /** Where an earlier run got to. Those rows are read again only to notice repeats of them. */
  resumeFrom?: Counts;
  /** Commits with the batch. If it throws, the batch is undone. */
  withBatch?(tx: Services, batch: Batch): Promise<void>;
}

async function* checkedBatches(file: OpenFile, context: RowContext): AsyncGenerator<Row[]> {
  const refuseRepeats = watchForRepeats();
  let rows: Row[] = [];
  let count = 0;
  try {
    for await (const entry of file.entries()) {
      if (++count > MAX_ENTRIES) refuseFile('tooManyRows', { max: MAX_ENTRIES });
      const row = checkEntry(file.plan, entry, count, context);
      refuseRepeats(row);
      if (rows.push(row) < BATCH_ROWS) continue;
      yield rows;
      rows = [];
      await setImmediate();
    }
  } catch (error) {
    // What came before the damage is dealt with, wherever the batch happened to end.
    if (asFileProblem(error) && rows.length > 0) yield rows;
    throw error;
  }
  if (count === 0) refuseFile('empty');
  if (rows.length > 0) yield rows;
}

/** Version 0.1 would let a temporary password sign in, and knows no organizations and fewer hashes. */
async function refuseBesideOlder(tx: Services, rows: Row[]): Promise<void> {
  const tooNew = rows.filter(
    ({ person }) => person?.passwordTemporary || person?.membership || isNewKindOfHash(person?.passwordHash),
  );
  if (tooNew.length === 0) return;
  await refuseWhileOlderRuns(tx, '0.2.0').catch((error) => {
    if (!isAppError(error, 'CONFLICT')) throw error;
    for (const row of tooNew) settle(row, 'failed', { code: 'olderRelease' });
  });
}

/** Imports a file, one transaction a batch, and yields each batch once it has committed. */
export async function* runImport(
  services: Services,
  tenant: Tenant,
  file: OpenFile,
  { dryRun, firebase, updateBy, refuseAdmins, resumeFrom = NO_COUNTS, withBatch }: RunOptions,
): AsyncGenerator<Batch> {
  const context = rowContext(services, tenant, firebase);
  let counts = resumeFrom;
  for await (const checked of checkedBatches(file, context)) {
    const rows = checked.filter(({ entry }) => entry > resumeFrom.rows);
    if (rows.length === 0) continue;
    const before = counts;
    yield await inTransaction(services, async (tx) => {
      if (!dryRun) await reserveAllContacts(tx, tenant.id);
      await refuseBesideOlder(tx, rows);
      const matches = await matchAccounts(tx, tenant.id, rows);
      for (const match of matches) await settleMatch(tx, tenant.id, match, { dryRun, updateBy });
      for (const row of rows) {
        if (refuseAdmins && row.person?.role === ADMIN_ROLE)
          settle(row, 'failed', { code: 'adminNotPreviewed' });
      }
      if (!dryRun) await placeInOrganizations(tx, tenant.id, rows);
      if (!dryRun)
        await insertAccounts(
          tx,
          tenant,
          rows.flatMap(({ person }) => person ?? []),
        );
      counts = addRows(counts, rows);
      await withBatch?.(tx, { rows, counts });
      return { rows, counts };
    });
    if (!dryRun) await refreshStatistics(services, before.created, counts.created);
  }
}
