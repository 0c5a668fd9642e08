import type { Config } from '@/platform/config/config';
import type { PortalDomain } from '@/platform/db/models';

export interface DnsRecord {
  type: 'CNAME' | 'TXT' | 'CAA';
  name: string;
  value: string;
}

export type Claim = Pick<PortalDomain, 'hostname' | 'proofToken'>;

/** Not the domain's own name, where a CNAME allows no other record. */
export function proofName(hostname: string): string {
  return `_portico-challenge.${hostname}`;
}

/** What the owner must publish. Every tenant has the same target, so only the TXT record says whose it is. */
export function recordsOf(
  { domains }: Config,
  { hostname, proofToken }: Claim,
): [route: DnsRecord, proof: DnsRecord] {
  return [
    { type: 'CNAME', name: hostname, value: domains.cnameTarget },
    { type: 'TXT', name: proofName(hostname), value: `portico-verification=${proofToken}` },
  ];
}
