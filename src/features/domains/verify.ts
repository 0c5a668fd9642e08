import { type Origin, recordEvent } from '@/features/audit/record';
import { mailAdmins } from '@/features/messaging/mail-admins';
import { withDns } from '@/integrations/dns/resolver';
import type { Config } from '@/platform/config/config';
import type { PortalDomain } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import { checkCaa } from './checks/caa';
import type { Finding } from './checks/finding';
import { checkProof } from './checks/proof';
import { checkRoute } from './checks/route';
import { announceActivation, findRival, lockClaim } from './holder';
import { explainProblem, findingsOf, type Problem } from './problems';
import { type Claim, recordsOf } from './records';
import { isServing, needsNoDns } from './serving';
import { verdictOn } from './verdict';

type Findings = [route: Finding, proof: Finding, caa: Finding];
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

/** Asks DNS about a claim, and changes nothing. */
export function inspectDns(config: Config, claim: Claim): Promise<Findings> {
  const { dnsServers, caaIssuers } = config.domains;
  const [route, proof] = recordsOf(config, claim);
  return withDns(dnsServers, (dns) =>
    Promise.all([checkRoute(dns, route), checkProof(dns, proof), checkCaa(dns, claim.hostname, caaIssuers)]),
  );
}

/** Audits that a domain stopped serving, and tells its admins. */
async function announceDrift(
  tx: Services,
  origin: Origin,
  domain: PortalDomain,
  problem: Problem,
): Promise<void> {
  const { tenantId, hostname } = domain;
  await recordEvent(tx, origin, 'DOMAIN_DRIFTED', domain, { domain: hostname, problem });
  await mailAdmins(tx, tenantId, {
    kind: 'domainDrift',
    page: '/admin/domain',
    values: (locale, link) => ({
      domain: hostname,
      link,
      problem: explainProblem(locale, problem, findingsOf(domain)),
    }),
  });
}
