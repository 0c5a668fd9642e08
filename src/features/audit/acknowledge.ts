import type { AuditEvent } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { SetupError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { withoutContacts } from '@/platform/without-contacts';
import { type AcknowledgementDetails, readAcknowledgements } from './acknowledgements';
import { type Chain, checkpointOf, lockChain, readChain, saveChain } from './chain';
import { rebuildChain } from './rebuild';
import { OPERATOR, recordEvent } from './record';
import { BATCH_SIZE, unsealedAfter } from './rows';
import { append, sealEvents } from './seal';
import { checkCheckpoint } from './verify';
import { type Break, blame, type ChainProblem, checkVisit, walkChain } from './walk';

export const MAX_REASON_LENGTH = 500;

type Note = (tx: Services, chain: Chain, problems: ChainProblem[], proofs?: string[]) => Promise<void>;

/**
 * Accepts every break that the log has now, and returns them. Whatever is put right is put right in the
 * transaction that records why, so an interrupted run hides nothing.
 */
export async function acknowledgeBreaks(
  services: Services,
  tenantId: string,
  { reason, checkpoint }: { reason: string; checkpoint?: string },
): Promise<ChainProblem[]> {
  const accepted: ChainProblem[] = [];
  const note: Note = async (tx, { head }, problems, proofs = []) => {
    const { justification, ...details }: AcknowledgementDetails = {
      justification: withoutContacts(reason),
      breaks: problems.map(nameOf),
      proofs,
      head: checkpointOf(head),
    };
    await recordEvent(tx, OPERATOR, 'AUDIT_BREAK_ACKNOWLEDGED', { tenantId }, details, { justification });
    await sealEvents(tx, tenantId);
    accepted.push(...problems);
  };

  if (!(await readChain(services, tenantId))) await mendChain(services, tenantId, note);
  // Strays first: one that lies ahead of the head would be in the way of the next seal.
  while (await inTransaction(services, (tx) => adopt(tx, tenantId, straysOf, note)));
  await sealEvents(services, tenantId);
  while (await inTransaction(services, (tx) => adopt(tx, tenantId, forgeriesOf, note)));
  await acceptBrokenLinks(services, tenantId, checkpoint, note);
  return accepted;
}

async function mendChain(services: Services, tenantId: string, note: Note): Promise<void> {
  const chain = await rebuildChain(services, tenantId);
  await inTransaction(services, async (tx) => {
    await lockChain(tx, tenantId);
    if (await readChain(tx, tenantId)) return;
    await saveChain(tx, chain);
    await note(tx, chain, [{ kind: 'damaged' }]);
  });
}

/** Seals rows from outside the chain as they read, or they would be reported, and kept, for ever. */
async function adopt(tx: Services, tenantId: string, find: typeof straysOf, note: Note): Promise<boolean> {
  await lockChain(tx, tenantId);
  const chain = await wholeChain(tx, tenantId);
  const rows = await find(tx, chain);
  if (rows.length === 0) return false;
  const proofs: string[] = [];
  const erased = new Set<string>();
  for (const row of rows) {
    const visit = await checkVisit(tx, chain, row, erased);
    if (visit) proofs.push(visit.proof);
  }
  await append(tx, chain, rows);
  await note(
    tx,
    chain,
    rows.map((row) => blame('inserted', row)),
    proofs,
  );
  return true;
}

function straysOf({ db }: Services, { tenantId, pruned, head }: Chain): Promise<AuditEvent[]> {
  return db.auditEvent.findMany({
    where: { tenantId, OR: [{ position: { lte: pruned.position } }, { position: { gt: head.position } }] },
    orderBy: { position: 'asc' },
    take: BATCH_SIZE,
  });
}

async function forgeriesOf(tx: Services, { tenantId }: Chain): Promise<AuditEvent[]> {
  return (await unsealedAfter(tx, tenantId)).forged;
}

async function acceptBrokenLinks(
  services: Services,
  tenantId: string,
  checkpoint: string | undefined,
  note: Note,
): Promise<void> {
  const chain = await wholeChain(services, tenantId);
  const known = await readAcknowledgements(services, tenantId);
  const found: Break[] = [];
  for (const breaks of [
    walkChain(services, chain, chain.pruned, known.heads),
    checkCheckpoint(services, chain, checkpoint),
  ]) {
    for await (const one of breaks) if (!known.proofs.has(one.proof)) found.push(one);
  }
  // What retention took during the walk would pass for a break.
  if ((await wholeChain(services, tenantId)).pruned.position !== chain.pruned.position) {
    return acceptBrokenLinks(services, tenantId, checkpoint, note);
  }
  for (let from = 0; from < found.length; from += BATCH_SIZE) {
    const batch = found.slice(from, from + BATCH_SIZE);
    // A row is not blamed for following a gap that is new.
    const blamed = batch.filter(
      ({ afterGap }, index) => !afterGap || found[from + index - 1]?.problem.kind !== 'removed',
    );
    await inTransaction(services, (tx) =>
      note(
        tx,
        chain,
        blamed.map(({ problem }) => problem),
        batch.map(({ proof }) => proof),
      ),
    );
  }
}

async function wholeChain(services: Services, tenantId: string): Promise<Chain> {
  const chain = await readChain(services, tenantId);
  if (chain) return chain;
  throw new SetupError('Something is still changing audit_chains. Stop it, and run this again.');
}

function nameOf(problem: ChainProblem): string {
  if ('eventId' in problem) return `${problem.kind} ${problem.eventId}`;
  return 'position' in problem ? `${problem.kind} ${problem.position}` : problem.kind;
}
