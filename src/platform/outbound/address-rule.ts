import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';

export interface Destination {
  /** An IP address, never a name. */
  address: string;
  https: boolean;
}

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/**
 * Whether a tenant's URL may lead here: a public address over HTTPS, or anything inside the networks that the
 * operator lists in `OUTBOUND_ALLOWED_NETWORKS`.
 */
export function mayConnect({ address, https }: Destination, allowedNetworks: string[]): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.process(address);
  return proxyAddr.compile(allowedNetworks)(parsed.toString(), 0) || (https && isPublic(parsed));
}

function isPublic(address: ipaddr.IPv4 | ipaddr.IPv6): boolean {
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // On an IPv6-only network, NAT64 carries the IPv4 address that is really meant.
  if (address.range() === 'rfc6052') return isPublic(ipaddr.fromByteArray(address.toByteArray().slice(12)));
  return address.range() === 'unicast' && address.match(GLOBAL_IPV6);
}
