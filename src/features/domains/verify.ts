import type { Origin } from '@/features/audit/record';
import type { PortalDomain } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import { type Findings, inspectDns } from './checks/inspect';
import { announceDrift } from './drift-notice';
import { announceActivation, findRival, lockClaim } from './holder';
import { isServing, needsNoDns } from './serving';
import { verdictOn } from './verdict';

/** The origin of a check that none of the tenant's own admins asked for. */
export const UNPROMPTED: Origin = {};

interface Check {
  domain: PortalDomain;
  startedAt: Date;
  findings: Findings;
}

/** Asks DNS and moves the domain to the status that the answers call for. Null if it was removed meanwhile. */
export async function verifyDomain(
  services: Services,
  origin: Origin,
  domain: PortalDomain,
): Promise<PortalDomain | null> {
  if (domain.status === 'disabled' || needsNoDns(services.config, domain.hostname)) return domain;
  const check = await runCheck(services, domain);
  // A new owner need not wait for the schedule to notice that the old one's proof is gone.
  const rival = check.findings.every(({ problem }) => !problem) && (await findRival(services, domain));
  if (rival) await settle(services, UNPROMPTED, await runCheck(services, rival));
  return settle(services, origin, check);
}

async function runCheck({ clock, config }: Services, domain: PortalDomain): Promise<Check> {
  const startedAt = clock.now();
  return { domain, startedAt, findings: await inspectDns(config, domain) };
}

function settle(
  services: Services,
  origin: Origin,
  { domain, startedAt, findings }: Check,
): Promise<PortalDomain | null> {
  return inTransaction(services, async (tx) => {
    await lockClaim(tx, domain);
    const before = await tx.db.portalDomain.findUnique({ where: { id: domain.id } });
    if (!before || before.status === 'disabled') return before;
    // A slow check must not undo one that began after it.
    if (before.lastCheckedAt && before.lastCheckedAt > startedAt) return before;

    const taken = (await findRival(tx, before)) !== null;
    const verdict = verdictOn({ status: before.status, serving: isServing(tx, before), taken }, findings);
    const after = await tx.db.portalDomain.update({
      where: { id: before.id },
      data: {
        ...verdict,
        findings,
        expectedCname: tx.config.domains.cnameTarget,
        lastCheckedAt: startedAt,
        lastVerifiedAt: verdict.problem ? undefined : startedAt,
      },
    });
    if (after.status === before.status) return after;
    if (verdict.problem) await announceDrift(tx, origin, after, verdict.problem);
    else await announceActivation(tx, origin, after);
    return after;
  });
}
