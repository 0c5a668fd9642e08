// The demo tenants, with an app behind real Caddy and the shipped recipe: the example app, or the
// caller's own at DEMO_APP_PORT.
import { resolve } from 'node:path';
import { appsOf } from '@/features/apps/apps';
import { createApp } from '@/features/apps/manage';
import { OPERATOR } from '@/features/audit/record';
import { loadConfig } from '@/platform/config/config';
import type { Services } from '@/platform/services';
import { DEMO_DOMAIN } from '@/server/demo';
import { openRuntime } from '@/server/runtime';
import { startPlainCaddy } from '@/testing/counterparts/caddy';
import { startPortico } from '@/testing/harness/process';
import { startExampleApp } from '@/testing/stand-ins/example-app';
import { demoPorts } from './ports';

const ports = await demoPorts(process.env).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
// The example's apps have a rule, which would close every other path to the caller's own app.
const { DEMO_DATA_DIR = ports.app ? '.portico/own-app' : '.portico/demo' } = process.env;
const origin = `http://${DEMO_DOMAIN}:${ports.proxy}`;
// None of the caller's other settings, so that the demo never reaches a real database or mail server.
const environment = {
  PORT: String(ports.portico),
  PORTICO_DATA_DIR: resolve(DEMO_DATA_DIR),
  TRUSTED_PROXIES: 'loopback',
  LOG_LEVEL: 'warn',
};

const EXAMPLE_APPS = [
  { name: 'Orders', icon: 'list', url: `${origin}/orders`, admitAdmins: true },
  {
    name: 'Seller reports',
    icon: 'chart',
    url: `${origin}/reports`,
    allow: { roles: ['SELLER'] as string[] },
  },
] as const;

/** Leads the demo's domain through Caddy. Apps that an earlier run left are kept as they are. */
async function furnish(services: Services): Promise<void> {
  const { db } = services;
  const { id: tenantId } = await db.tenant.findUniqueOrThrow({ where: { slug: 'acme' } });
  await db.portalDomain.updateMany({
    where: { tenantId, hostname: DEMO_DOMAIN },
    data: { port: ports.proxy },
  });
  if (ports.app || (await appsOf(services, tenantId)).length > 0) return;
  for (const app of EXAMPLE_APPS) await createApp(services, OPERATOR, tenantId, { kind: 'proxy', ...app });
}

const whatToOpen = ports.app
  ? `${origin} leads to your app at 127.0.0.1:${ports.app}.`
  : `Open ${origin}/orders and sign in as client@acme.test.
${origin}/reports is for sellers, and refuses that account.`;

const stopRequested = new Promise((stop) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
});
const running: Array<{ stop(): Promise<unknown> }> = [];
try {
  console.error('Starting Caddy and Portico…');
  const app = ports.app ? { port: ports.app, stop: async () => {} } : await startExampleApp();
  running.push(app);
  running.push(await startPlainCaddy(ports.proxy, { porticoPort: ports.portico, appPort: app.port }));
  const portico = await startPortico(environment);
  running.push(portico);
  const { services, close } = await openRuntime(loadConfig(environment));
  await furnish(services).finally(close);

  console.log(`${portico.output().replace(`${DEMO_DOMAIN}:${ports.portico}`, `${DEMO_DOMAIN}:${ports.proxy}`)}
${whatToOpen}
The demo is ready. Ctrl-C stops it.`);
  await stopRequested;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await Promise.all(running.map((program) => program.stop()));
}
