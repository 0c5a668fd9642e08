import pLimit from 'p-limit';
import type { Services } from '../services';

/**
 * Checks tenants' rows against the outside world, a few at a time, and logs a failure without stopping. Not
 * through the queue, where checks that wait on a silent server would hold up other jobs.
 */
export async function checkEach<Row extends { tenantId: string }>(
  { log }: Services,
  rows: Row[],
  check: (row: Row) => Promise<unknown>,
  { failure, atOnce = 8 }: { failure: string; atOnce?: number },
): Promise<void> {
  await pLimit(atOnce).map(rows, (row) =>
    check(row).catch((err) => log.error({ err, tenantId: row.tenantId }, failure)),
  );
}
