// Writes docs/images from a demo that is made for the purpose and then thrown away.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { freePort } from '@/platform/free-port';
import { startOpenIdProvider } from '@/testing/counterparts/openid-provider';
import { temporaryFolder } from '@/testing/harness/database';
import { startPortico } from '@/testing/harness/process';
import { startDnsServer } from '@/testing/stand-ins/dns-server';
import { findProgram } from '../lib/system-packages.mjs';
import { PUBLIC_HOST } from './camera';
import { fetchFont } from './font';
import { type Demo, furnish } from './furnish';
import { photographConsole, photographOrganization, photographSignIn } from './screens';

const cleanUps: Array<() => unknown> = [];
try {
  const folder = temporaryFolder();
  cleanUps.push(() => rmSync(folder, { recursive: true }));
  const dns = await startDnsServer();
  cleanUps.push(() => dns.close());
  const provider = await startOpenIdProvider();
  cleanUps.push(() => provider.stop());
  const portico = await startPortico({
    PORT: String(await freePort()),
    PORTICO_DATA_DIR: folder,
    DNS_SERVERS: dns.address,
    PORTAL_CNAME_TARGET: PUBLIC_HOST,
    OUTBOUND_ALLOWED_NETWORKS: 'loopback',
  });
  cleanUps.push(() => portico.stop());
  const browser = await chromium.launch({
    executablePath: findProgram('chromium-headless-shell'),
    // Hinting spaces the letters unevenly.
    args: ['--disable-background-networking', '--disable-component-update', '--font-render-hinting=none'],
  });
  cleanUps.push(() => browser.close());

  const demo: Demo = {
    url: `http://localhost:${portico.port}`,
    signIns: JSON.parse(readFileSync(join(folder, 'demo.json'), 'utf8')),
    dns,
    provider,
  };
  const furnished = await furnish(demo);
  const studio = { browser, demo, font: fetchFont(join(folder, 'font')) };
  await photographSignIn(studio);
  await photographOrganization(studio, furnished);
  await photographConsole(studio, furnished);
} finally {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
}
