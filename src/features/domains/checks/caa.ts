import type { CaaRecord, Dns } from '@/integrations/dns/resolver';
import type { DnsRecord } from '../records';
import { type Finding, finding } from './finding';
import { cnameChain } from './route';

const KNOWN_TAGS = ['issue', 'issuewild', 'iodef', 'issuemail', 'issuevmc', 'contactemail', 'contactphone'];
/** How Caddy proves a name that it serves on demand. */
const CHALLENGES = ['http-01', 'tls-alpn-01'];

const zoneText = ({ critical, tag, value }: CaaRecord) => `${critical ? 128 : 0} ${tag} "${value}"`;

/** Judges as a certificate authority does: the nearest name with any CAA records decides, searching upward. */
export async function checkCaa(dns: Dns, hostname: string, issuers: string[]): Promise<Finding> {
  const wantedAt = (name: string): DnsRecord => ({ type: 'CAA', name, value: `0 issue "${issuers[0]}"` });
  const labels = hostname.split('.');
  for (const name of labels.map((_, index) => labels.slice(index).join('.'))) {
    const records = await dns.caa(name);
    if (!records) return finding(wantedAt(name), [], 'no_answer');
    if (!records.length) continue;
    // Behind a CNAME, the records to change are at its far end.
    const owner = (await cnameChain(dns, name))?.at(-1) ?? name;
    const blocking = blockingRecords(records, issuers);
    return blocking.length
      ? finding(wantedAt(owner), blocking.map(zoneText), 'caa_blocks')
      : finding(wantedAt(owner), records.map(zoneText), null);
  }
  return finding(wantedAt(hostname), [], null);
}

function blockingRecords(records: CaaRecord[], issuers: string[]): CaaRecord[] {
  const grants = records.filter(({ tag }) => tag === 'issue');
  const notUnderstood = records.filter(({ critical, tag }) => critical && !KNOWN_TAGS.includes(tag));
  return [...notUnderstood, ...(grants.some(({ value }) => permits(value, issuers)) ? [] : grants)];
}

function permits(grant: string, issuers: string[]): boolean {
  const [issuer = '', ...parameters] = grant.replace(/\s/g, '').toLowerCase().split(';');
  const methods = parameters.find((one) => one.startsWith('validationmethods='))?.split(/[=,]/);
  return issuers.includes(issuer) && (!methods || CHALLENGES.some((method) => methods.includes(method)));
}
