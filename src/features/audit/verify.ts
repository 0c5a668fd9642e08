import type { Services } from '@/platform/services';
import { type Chain, type Link, linkOf, readChain } from './chain';
import { hex } from './fingerprint';
import { sealedAfter } from './rows';
import { sealEvents } from './seal';
import { blame, type ChainProblem, walkChain } from './walk';

export interface Verification {
  problem: ChainProblem | null;
  /** How many events the check covered, and how many the chain holds. */
  checked: number;
  total: number;
  /** `position:seal` of the newest event. Kept elsewhere, it shows later that the chain only grew. */
  checkpoint: string | null;
}

export interface VerifyOptions {
  /** Checks only so many of the newest events. */
  newest?: number;
  /** From an earlier verification. */
  checkpoint?: string;
}

export const CHECKPOINT: RegExp = /^\d{1,18}:[0-9a-f]{64}$/;

const checkpointOf = ({ position, seal }: Link) => `${position}:${hex(seal)}`;

/** Seals what is waiting, then checks the chain. It may run while events are recorded, sealed and pruned. */
export async function verifyChain(
  services: Services,
  tenantId: string,
  options: VerifyOptions = {},
): Promise<Verification> {
  const forged = await sealEvents(services, tenantId);
  const chain = await readChain(services, tenantId);
  if (!chain) return { problem: { kind: 'damaged' }, checked: 0, total: 0, checkpoint: null };
  const { pruned, head } = chain;
  const total = Number(head.position - pruned.position);
  const start = await linkAt(
    services,
    chain,
    head.position - BigInt(Math.min(options.newest ?? total, total)),
  );

  const problem =
    (await walkChain(services, chain, start)) ??
    (await findStray(services, tenantId)) ??
    (forged ? blame('inserted', forged) : null) ??
    (options.checkpoint ? await checkCheckpoint(services, chain, options.checkpoint) : null);
  const prunedMeanwhile =
    problem && (await readChain(services, tenantId))?.pruned.position !== pruned.position;
  if (prunedMeanwhile) return verifyChain(services, tenantId, options);

  const checkpoint = problem || head.position === 0n ? null : checkpointOf(head);
  return { problem, checked: Number(head.position - start.position), total, checkpoint };
}

/** Falls back on the chain's start, from which a walk will find why the position is empty. */
async function linkAt(services: Services, { tenantId, pruned }: Chain, position: bigint): Promise<Link> {
  if (position === pruned.position) return pruned;
  const [event] = await sealedAfter(services, tenantId, { position: position - 1n }, 1);
  return event?.position === position ? linkOf(event) : pruned;
}

/** A row that claims a position outside the chain. One statement, so that it sees rows and ends together. */
async function findStray({ db }: Services, tenantId: string): Promise<ChainProblem | null> {
  const [stray] = await db.$queryRaw<{ id: bigint }[]>`
    SELECT outermost.id FROM audit_chains chain, (
      (SELECT id, position FROM audit_events WHERE tenant_id = ${tenantId} AND position IS NOT NULL
        ORDER BY position LIMIT 1)
      UNION ALL
      (SELECT id, position FROM audit_events WHERE tenant_id = ${tenantId} AND position IS NOT NULL
        ORDER BY position DESC LIMIT 1)) outermost
    WHERE chain.tenant_id = ${tenantId}
      AND outermost.position NOT BETWEEN chain.pruned_position + 1 AND chain.head_position`;
  return stray ? blame('inserted', stray) : null;
}

/** One that retention has passed can no longer be compared. */
async function checkCheckpoint(
  services: Services,
  chain: Chain,
  known: string,
): Promise<ChainProblem | null> {
  const position = BigInt(known.slice(0, known.indexOf(':')));
  if (position < chain.pruned.position) return null;
  const holds = checkpointOf(await linkAt(services, chain, position)) === known;
  return holds ? null : { kind: 'rewritten', position: Number(position) };
}
