import { type Origin, recordEvent } from '@/features/audit/record';
import type { PortalDomain } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { needsNoDns } from './serving';

export async function registerDomain(
  services: Services,
  origin: Origin,
  tenantId: string,
  typed: string,
): Promise<PortalDomain> {
  const { config, clock, db } = services;
  const { hostname, port } = new URL(`http://${typed.trim()}`);
  await recordEvent(services, origin, 'DOMAIN_REGISTERED', { tenantId }, { domain: hostname });
  return db.portalDomain.create({
    data: {
      tenantId,
      hostname,
      port: Number(port) || null,
      status: needsNoDns(config, hostname) ? 'active' : 'pending_dns',
      expectedCname: config.domains.cnameTarget,
      createdAt: clock.now(),
    },
  });
}
