import { type DnsServer, startDnsServer } from '@/testing/stand-ins/dns-server';
import { HANOI, writePlaceDatabase } from '@/testing/stand-ins/place-database';
import { test as base } from './test';

/** Headers that give a browser a place. The file of places holds IPv4 addresses only. */
export const FROM_HANOI = { 'x-forwarded-for': '10.0.0.1' };
export const FROM_JAPAN = { 'x-forwarded-for': '203.0.113.7' };

/** A second server, which asks `dns` and knows where addresses are. */
export const test = base.extend<object, { dns: DnsServer }>({
  dns: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
    async ({}, use) => {
      const dns = await startDnsServer();
      await use(dns);
      await dns.close();
    },
    { scope: 'worker' },
  ],
  settings: [
    ({ dns }, use) =>
      use({
        DNS_SERVERS: dns.address,
        PORTAL_CNAME_TARGET: 'edge.portico.test',
        GEOIP_DATABASE: writePlaceDatabase(HANOI, { country_code: 'JP' }),
      }),
    { scope: 'worker' },
  ],
});
