import { randomBytes } from 'node:crypto';
import { type Origin, recordEvent } from '@/features/audit/record';
import type { PortalDomain } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { announceActivation, findRival, lockClaim, lockDomainOf } from './holder';
import { parseDomain } from './parse-domain';
import { isServing, needsNoDns } from './serving';

/**
 * Claims a domain for a tenant, in place of a claim that is not in use. Registering the same name again
 * keeps its records.
 */
export function registerDomain(
  services: Services,
  origin: Origin,
  tenantId: string,
  typed: string,
): Promise<PortalDomain> {
  return inTransaction(services, async (tx) => {
    const { config, clock, db } = tx;
    const { hostname, port } = parseDomain(config, typed);
    await lockClaim(tx, { tenantId, hostname });
    const rival = await findRival(tx, { tenantId, hostname });
    if (rival && isServing(tx, rival)) throw invalidField('domain', 'domain.refused.taken');

    const current = await db.portalDomain.findUnique({ where: { tenantId } });
    if (current?.hostname === hostname && current.port === port && current.status !== 'disabled')
      return current;
    if (current?.status === 'active' || current?.status === 'dns_drift')
      throw invalidField('domain', 'domain.refused.onlyOne', { domain: current.hostname });
    await removeDomain(tx, origin, tenantId);

    const proved = needsNoDns(config, hostname);
    const domain = await db.portalDomain.create({
      data: {
        tenantId,
        hostname,
        port,
        status: proved ? 'active' : 'pending_dns',
        expectedCname: config.domains.cnameTarget,
        proofToken: randomBytes(16).toString('hex'),
        createdAt: clock.now(),
      },
    });
    await recordEvent(tx, origin, 'DOMAIN_REGISTERED', domain, { domain: hostname });
    if (proved) await announceActivation(tx, origin, domain);
    return domain;
  });
}

/** Its handoff tokens go with the row, and its cookies name the row, so neither works again. */
export function removeDomain(
  services: Services,
  origin: Origin,
  tenantId: string,
): Promise<PortalDomain | null> {
  return inTransaction(services, async (tx) => {
    await lockDomainOf(tx, tenantId);
    const domain = await tx.db.portalDomain.findUnique({ where: { tenantId } });
    if (!domain) return null;
    await tx.db.portalDomain.delete({ where: { id: domain.id } });
    await recordEvent(tx, origin, 'DOMAIN_REMOVED', domain, { domain: domain.hostname });
    return domain;
  });
}
