import pLimit from 'p-limit';
import { verifyChain } from '@/features/audit/verify';
import type { Services } from '@/platform/services';
import { type Inbox, textsTo } from '@/testing/fleet/deliveries';
import { Interrupted, orInterrupted } from './caller';
import { FINDINGS, type Finding, type Ledger, type SingleUseToken } from './ledger';

export interface Verdict {
  findings: Finding[];
  /** How many entries of the ledger each kind of finding was looked for in. */
  checked: Partial<Record<Finding['kind'], number>>;
}

/** By the end of a run most tokens have expired, which would hide that a fault had brought them back. */
export async function presentAgain(tokens: SingleUseToken[]): Promise<void> {
  await pLimit(4).map(tokens, async (token) => {
    if (await token.present().catch(orInterrupted)) token.accepted++;
  });
}

/** Holds the ledger against what is true now. Call it once the faults are over and the queue is empty. */
export async function check(services: Services, ledger: Ledger, inbox: Inbox): Promise<Verdict> {
  const { db, hashing } = services;
  const verdict: Verdict = { findings: [], checked: {} };

  /** `faultOf` describes what is wrong with an entry, if anything is. */
  async function examine<Entry>(
    kind: Finding['kind'],
    entries: Entry[],
    faultOf: (entry: Entry) => string | false | Promise<string | false>,
  ): Promise<void> {
    verdict.checked[kind] = (verdict.checked[kind] ?? 0) + entries.length;
    await pLimit(8).map(entries, async (entry) => {
      try {
        const detail = await faultOf(entry);
        if (detail) verdict.findings.push({ kind, detail });
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
        const detail = `no answer when looking for ${FINDINGS[kind]}: ${error.message || 'an outage'}`;
        verdict.findings.push({ kind: 'wrongAnswer', detail });
      }
    });
  }

  const users = new Map((await db.user.findMany()).map((user) => [user.id, user]));
  await examine(
    'lostWrite',
    ledger.names,
    ({ userId, name }) => users.get(userId)?.name !== name && `name of ${userId}`,
  );
  await examine('lostWrite', ledger.passwords, async ({ userId, password }) => {
    const works = await hashing.run((hasher) => hasher.verify(password, users.get(userId) ?? null));
    return !works && `password of ${userId}`;
  });
  await examine('lostWrite', ledger.writes, async ({ name, holds }) => !(await holds()) && name);
  await examine(
    'lostWrite',
    ledger.liveSessions,
    async ({ name, isAccepted }) => !(await isAccepted()) && name,
  );
  await examine(
    'revokedSession',
    ledger.revokedSessions,
    async ({ name, isAccepted }) => (await isAccepted()) && name,
  );
  await examine(
    'droppedMessage',
    ledger.messages,
    ({ to, holding }) => !textsTo(inbox, to).some((text) => holding.test(text)) && `${holding} to ${to}`,
  );

  const events = await db.auditEvent.findMany({ select: { userId: true, action: true } });
  const recorded = new Set(events.map(({ userId, action }) => `${action} of ${userId}`));
  const expected = ledger.events.map(({ userId, action }) => `${action} of ${userId}`);
  await examine('brokenAudit', expected, (event) => !recorded.has(event) && event);
  await examine('brokenAudit', await db.tenant.findMany(), async ({ id, slug }) => {
    const { problem } = await verifyChain(services, id);
    return problem ? `chain of ${slug}: ${problem.kind}` : false;
  });

  // Last, because presenting a token again has effects of its own.
  await examine(
    'reusedToken',
    ledger.tokens,
    async ({ name, accepted, present }) => accepted + Number(await present()) > 1 && name,
  );
  return { ...verdict, findings: [...ledger.findings, ...verdict.findings] };
}
