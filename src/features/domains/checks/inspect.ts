import { withDns } from '@/integrations/dns/resolver';
import type { Config } from '@/platform/config/config';
import { type Claim, recordsOf } from '../records';
import { checkCaa } from './caa';
import type { Finding } from './finding';
import { checkProof } from './proof';
import { checkRoute } from './route';

export type Findings = [route: Finding, proof: Finding, caa: Finding];

/** Asks DNS about a claim, and changes nothing. */
export function inspectDns(config: Config, claim: Claim): Promise<Findings> {
  const { dnsServers, caaIssuers } = config.domains;
  const [route, proof] = recordsOf(config, claim);
  return withDns(dnsServers, (dns) =>
    Promise.all([checkRoute(dns, route), checkProof(dns, proof), checkCaa(dns, claim.hostname, caaIssuers)]),
  );
}
