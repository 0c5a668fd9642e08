import type { AuditEvent } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Chain, follows, type Link, linkOf } from './chain';
import { stateOfVisit } from './fingerprint';
import { wasErased } from './forget';
import { type Cursor, sealedAfter } from './rows';

export type ChainProblem =
  | { kind: 'changed' | 'inserted'; eventId: string }
  /** The row is gone, so it is named by its place and by the event before it. */
  | { kind: 'removed'; position: number; afterEventId: string | null }
  /** The chain's own row was changed or removed. */
  | { kind: 'damaged' }
  /** The chain does not pass through a checkpoint that it once had. */
  | { kind: 'rewritten'; position: number };

export const blame = (kind: 'changed' | 'inserted', { id }: Pick<AuditEvent, 'id'>): ChainProblem => ({
  kind,
  eventId: String(id),
});

/** Checks each link from `start` to the chain's head, and returns the first that does not hold. */
export async function walkChain(services: Services, chain: Chain, start: Link): Promise<ChainProblem | null> {
  const erased = new Set<string>();
  let previous = start;
  let previousId: bigint | undefined;

  for await (const event of eventsToHead(services, chain, start)) {
    const link = linkOf(event);
    if (link.position <= previous.position) return blame('inserted', event);
    if (link.position > previous.position + 1n) break;
    if (!follows(chain, previous, event)) {
      const [next] = await sealedAfter(services, chain.tenantId, { ...link, id: event.id }, 1);
      return blame(next && follows(chain, previous, next) ? 'inserted' : 'changed', event);
    }
    const visit = stateOfVisit(event);
    if (visit === 'changed' || (visit === 'erased' && !(await wasErased(services, event, erased)))) {
      return blame('changed', event);
    }
    previous = link;
    previousId = event.id;
  }
  if (previous.position === chain.head.position) return null;
  const afterEventId = previousId === undefined ? null : String(previousId);
  return { kind: 'removed', position: Number(previous.position) + 1, afterEventId };
}

async function* eventsToHead(services: Services, chain: Chain, start: Link): AsyncGenerator<AuditEvent> {
  for (let cursor: Cursor = start; ; ) {
    const events = await sealedAfter(services, chain.tenantId, cursor);
    if (events.length === 0) return;
    for (const event of events) {
      cursor = { position: linkOf(event).position, id: event.id };
      if (cursor.position > chain.head.position) return;
      yield event;
    }
  }
}
