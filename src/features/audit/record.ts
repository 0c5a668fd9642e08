import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import type { EventDetails } from '@/platform/telemetry';
import type { AuditAction } from './actions';
import { signEvent } from './fingerprint';
import { publishEvent } from './publish';

/** Where an action came from. A `Visitor` is one. */
export interface Origin {
  address?: string;
  userAgent?: string;
  /** Who acted, when not the event's own user: `user:ID`, `key:ID`, `operator`, or `operator:` and one of the first two. */
  actor?: string;
}

type Actor = `${'user' | 'key'}:${string}`;

export const OPERATOR: Origin = { actor: 'operator' };

/** A person or a key that acts on what is not their own. */
export function actingAs({ address, userAgent }: Origin, who: Actor): Origin {
  return { address, userAgent, actor: who };
}

/** An operator or their key. Without an address or browser, which are not a tenant's to keep. */
export function operatorOrigin(who: Actor): Origin {
  return { actor: `operator:${who}` };
}

/** At the command line, in the console or by a key. */
export function isOperator({ actor }: Origin): boolean {
  return actor?.split(':')[0] === OPERATOR.actor;
}

export interface EventSubject {
  tenantId: string;
  userId?: string | null;
}

/**
 * Writes the audit row and publishes the event. `details` must hold no personal data. What might, such as a reason
 * in someone's own words, goes in `confidential`, which joins the row's details and is not published.
 */
export function recordEvent(
  services: Services,
  { address, userAgent, actor }: Origin,
  action: AuditAction,
  { tenantId, userId }: EventSubject,
  details: EventDetails = {},
  confidential: EventDetails = {},
): Promise<void> {
  return inTransaction(services, async (tx) => {
    const row = {
      tenantId,
      action,
      details: { ...details, ...confidential },
      timestamp: tx.clock.now(),
      userId: userId ?? null,
      actor: actor ?? null,
      ipAddress: address ?? null,
      userAgent: userAgent ?? null,
    };
    await tx.db.auditEvent.createMany({ data: { ...row, ...signEvent(tx.config, row) } });
    await publishEvent(tx, { name: action, tenantId, userId, details });
  });
}
