import { type Origin, recordEvent } from '@/features/audit/record';
import { mailAdmins } from '@/features/messaging/mail-admins';
import type { PortalDomain } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { explainProblem, findingsOf, type Problem } from './problems';

/** Audits that a domain stopped serving, and tells its admins. */
export async function announceDrift(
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
