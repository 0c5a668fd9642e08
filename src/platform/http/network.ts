import ipaddr from 'ipaddr.js';
import type { Visitor } from './visitor';

/** The subject of a per-address limit. One IPv6 subscriber owns a whole /64. */
export function networkOf({ address }: Pick<Visitor, 'address'>): string {
  if (!ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}
