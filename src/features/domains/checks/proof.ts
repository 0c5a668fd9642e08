import type { Dns } from '@/integrations/dns/resolver';
import type { DnsRecord } from '../records';
import { type Finding, finding } from './finding';

/** Some DNS consoles keep the quotes and spaces that were pasted with a value, or change its case. */
const tidy = (text: string) => text.replace(/["\s]/g, '').toLowerCase();

export async function checkProof(dns: Dns, record: DnsRecord): Promise<Finding> {
  const values = await dns.txt(record.name);
  if (!values) return finding(record, [], 'no_answer');
  if (!values.length) return finding(record, [], 'txt_missing');
  return finding(record, values, values.map(tidy).includes(record.value) ? null : 'txt_wrong');
}
