import { findAccount } from '@/features/accounts/accounts';
import { type Origin, recordEvent } from '@/features/audit/record';
import type { Connection } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { type BackgroundWork, enqueue, handle, type Job } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { announce } from './notices';

const AT_ONCE = 100;

interface Voided {
  tenantId: string;
  connectionId: string;
  actor?: string;
  /** `used` is false for a directory's link through which nobody has signed in. */
  links: { userId: string; used: boolean }[];
}

const voidedLinksJob: Job<Voided> = { name: 'tell-of-voided-links', maxAttempts: 25 };

export const voidedLinksWork: BackgroundWork = { jobs: [handle(voidedLinksJob, tellOfVoidedLinks)] };

/**
 * The door's one change to many accounts. No link may outlast the trust behind it, so all go at once, and the
 * event and notice that each account is owed follow in the background. Returns their number.
 */
export async function voidLinksTo(
  tx: Services,
  { actor }: Origin,
  { id: connectionId, tenantId }: Connection,
): Promise<number> {
  const gone = await tx.db.$queryRaw<Voided['links']>`
    DELETE FROM identities WHERE tenant_id = ${tenantId} AND connection_id = ${connectionId}
    RETURNING user_id AS "userId", subject_hash IS NOT NULL AS used`;
  for (let start = 0; start < gone.length; start += AT_ONCE) {
    const links = gone.slice(start, start + AT_ONCE);
    await enqueue(tx, voidedLinksJob, { tenantId, connectionId, actor, links });
  }
  return gone.length;
}

function tellOfVoidedLinks(
  services: Services,
  { tenantId, connectionId, actor, links }: Voided,
): Promise<void> {
  const event = { action: 'IDENTITY_UNLINKED', details: { connectionId } } as const;
  return inTransaction(services, async (tx) => {
    for (const { userId, used } of links) {
      const account = await findAccount(tx, { tenantId, userId });
      if (!account) continue;
      await recordEvent(tx, { actor }, event.action, { tenantId, userId }, event.details);
      if (used && account.active)
        await announce(tx, { actor }, { before: account, after: account, events: [event] });
    }
  });
}
