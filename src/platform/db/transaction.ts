import type { Services } from '../services';
import type { PrismaClient } from './models';

/**
 * Runs `work` with services whose `db` is one transaction; a nested call joins the outer one. Count rate
 * limits and hash passwords before it: both would wait for the pool while holding a connection.
 */
export async function inTransaction<T>(services: Services, work: (tx: Services) => Promise<T>): Promise<T> {
  if (services.commitHooks) return work(services);
  const commitHooks: Array<() => void> = [];
  const result = await (services.db as PrismaClient).$transaction((db) =>
    work({ ...services, db, commitHooks }),
  );
  for (const hook of commitHooks) hook();
  return result;
}

export function afterCommit({ commitHooks }: Services, hook: () => void): void {
  if (commitHooks) commitHooks.push(hook);
  else hook();
}

/** Makes transactions that name the same thing take turns. */
export async function lockUntilCommit(tx: Services, name: string): Promise<void> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/** Any number may share a lock. They wait for whoever has it from `lockUntilCommit`, who waits for them. */
export async function shareLockUntilCommit(tx: Services, name: string): Promise<void> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))`;
}
