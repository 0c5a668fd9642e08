import type { Services } from '../services';

const BATCH_SIZE = 2000;

/**
 * Deletes a table's rows whose `column` is before `cutoff`, in batches short enough to hold up no sign-in.
 * The names come from code, never from input.
 */
export async function deleteExpired(
  { db }: Services,
  table: string,
  cutoff: Date | number,
  column = 'expires_at',
): Promise<number> {
  const batch = `SELECT ctid FROM ${table} WHERE ${column} < $1 LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED`;
  for (let total = 0; ; ) {
    const deleted = await db.$executeRawUnsafe(
      `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(${batch}))`,
      cutoff,
    );
    total += deleted;
    if (deleted < BATCH_SIZE) return total;
  }
}
