import type { Answer, Dns } from '@/integrations/dns/resolver';
import type { DnsRecord } from '../records';
import { type Finding, finding } from './finding';

const MAX_HOPS = 8;

/** The names that `name` leads to, in order, up to `goal`, the last one, or the start of a loop. */
export async function cnameChain(dns: Dns, name: string, goal?: string): Promise<Answer<string>> {
  const chain: string[] = [];
  for (let from = name; from !== goal && chain.length < MAX_HOPS; ) {
    const answer = await dns.cname(from);
    if (!answer) return undefined;
    const [next] = answer;
    if (!next || chain.includes(next)) break;
    chain.push(next);
    from = next;
  }
  return chain;
}

/** Whether the domain leads here: by CNAMEs, or by the addresses to which a DNS provider flattened them. */
export async function checkRoute(dns: Dns, record: DnsRecord): Promise<Finding> {
  const { name, value: target } = record;
  const chain = await cnameChain(dns, name, target);
  if (!chain) return finding(record, [], 'no_answer');
  if (chain.length) return finding(record, chain, chain.includes(target) ? null : 'cname_wrong');

  const addresses = await dns.addresses(name);
  if (!addresses) return finding(record, [], 'no_answer');
  if (!addresses.length) return finding(record, [], 'cname_missing');
  const ours = await dns.addresses(target);
  if (!ours?.length) return finding(record, addresses, 'target_unresolved');
  // One stray address would take its share of the visitors, and of their tokens.
  const allOurs = addresses.every((address) => ours.includes(address));
  return finding(record, addresses, allOurs ? null : 'address_wrong');
}
