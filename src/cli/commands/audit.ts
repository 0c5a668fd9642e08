import { type Command, InvalidArgumentError } from 'commander';
import { acknowledgeBreaks, MAX_REASON_LENGTH } from '@/features/audit/acknowledge';
import { CHECKPOINT, type Verification, verifyChain } from '@/features/audit/verify';
import type { ChainProblem } from '@/features/audit/walk';
import { tidyLine } from '@/platform/inputs';
import { anyTenantNamed, withRuntime } from '../command';

const SHOWN = 20;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

function parseCheckpoint(typed: string): string {
  const checkpoint = typed.trim().toLowerCase();
  if (CHECKPOINT.test(checkpoint)) return checkpoint;
  throw new InvalidArgumentError(
    'Give it as "audit verify" printed it: a position, a colon and 64 hex digits.',
  );
}

export function parseReason(typed: string): string {
  const reason = tidyLine(typed);
  if (VISIBLE.test(reason) && reason.length <= MAX_REASON_LENGTH) return reason;
  throw new InvalidArgumentError(`Say what happened, in at most ${MAX_REASON_LENGTH} characters.`);
}

function firstFew(items: string[]): string[] {
  return items.length > SHOWN ? [...items.slice(0, SHOWN), `and ${items.length - SHOWN} more`] : items;
}

function describe({ problem, acknowledged, checked, checkpoint }: Verification): string {
  const state = acknowledged.length ? 'has no new break' : 'is intact';
  const lines = [problem ? describeProblem(problem) : `The audit log ${state}. Events checked: ${checked}.`];
  for (const { eventId, timestamp, breaks, reason } of acknowledged) {
    // Quoted, because a row that was tampered with may hold anything.
    const what = JSON.stringify(`${firstFew(breaks).join(', ')}: ${reason}`);
    lines.push(`Acknowledged at ${timestamp.toISOString()} in event ${eventId}: ${what}`);
  }
  if (checkpoint) lines.push(`Checkpoint: ${checkpoint}`);
  return lines.join('\n');
}

function describeProblem(problem: ChainProblem): string {
  switch (problem.kind) {
    case 'changed':
      return `Event ${problem.eventId} was changed.`;
    case 'inserted':
      return `Event ${problem.eventId} was inserted, or changed before it was sealed.`;
    case 'removed': {
      const place = problem.afterEventId ? `after event ${problem.afterEventId}` : 'the oldest one kept';
      return `The event at position ${problem.position}, ${place}, was removed.`;
    }
    case 'rewritten':
      return `The log was rolled back or rewritten: position ${problem.position} does not match the checkpoint.`;
    case 'damaged':
      return "The tenant's row in audit_chains was changed or removed, so no event can be checked.";
  }
}

export function addAuditCommands(program: Command): void {
  const audit = program.command('audit').description('look after the audit log');

  audit
    .command('verify')
    .description('check the hash chain, and name the first row that was changed, removed or inserted')
    .requiredOption('--tenant <slug>', 'whose log to check')
    .option('--checkpoint <checkpoint>', 'one from an earlier run, to detect a rollback', parseCheckpoint)
    .action(
      withRuntime(async ({ services }, options: { tenant: string; checkpoint?: string }) => {
        const { id } = await anyTenantNamed(services, options.tenant);
        const result = await verifyChain(services, id, { checkpoint: options.checkpoint });
        const intact = result.problem === null;
        return { text: describe(result), json: { intact, ...result }, failed: !intact };
      }),
    );

  audit
    .command('acknowledge')
    .description('accept the breaks that the log has now, so that sealing and retention go on')
    .requiredOption('--tenant <slug>', 'whose log it is')
    .requiredOption(
      '--reason <text>',
      "what happened; it stays in the log, where the tenant's admins read it",
      parseReason,
    )
    .option('--checkpoint <checkpoint>', 'one that the chain no longer passes through', parseCheckpoint)
    .action(
      withRuntime(async ({ services }, options: { tenant: string; reason: string; checkpoint?: string }) => {
        const { id } = await anyTenantNamed(services, options.tenant);
        const problems = await acknowledgeBreaks(services, id, options);
        const text = problems.length
          ? ['Acknowledged:', ...firstFew(problems.map(describeProblem))].join('\n  ')
          : 'The audit log has no new break, so nothing was recorded.';
        return { text, json: { problems } };
      }),
    );
}
