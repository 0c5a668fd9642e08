import {
  type BrowserContext,
  type BrowserContextOptions,
  test as base,
  expect,
  type Page,
} from '@playwright/test';
import type { Environment } from '@/platform/config/config';
import { freePort } from '@/platform/free-port';
import type { Guarded } from '@/testing/harness/deploy-files';
import type { TestTenant } from '@/testing/harness/fixtures';
import { uniqueAddress } from '@/testing/harness/http-client';
import type { RunningProgram } from '@/testing/harness/program';
import { startExampleApp } from '@/testing/stand-ins/example-app';
import { type ConnectedServices, connectServices } from '@/testing/steps/connected-services';
import { launchPortico, type Portico } from './portico';

export { expect };

interface WorkerFixtures {
  /** Overriding this with `test.extend` gives a spec a server of its own, with these settings added. */
  settings: Environment;
  portico: Portico;
}

type StartProxy = (port: number, guarded: Guarded) => Promise<RunningProgram>;

interface TestFixtures {
  /** A new tenant with default policies and no domain. */
  tenant: TestTenant;
  /** A WHMCS and a Salesforce, connected to `tenant`. */
  outside: ConnectedServices;
  /** Puts the example app behind a proxy, on one host name or on all, and returns the proxy's port. */
  guardExampleApp(startProxy: StartProxy, hostname?: string): Promise<number>;
  /** Another browser, with its own cookies and address. */
  otherBrowser(options?: BrowserContextOptions): Promise<Page>;
}

/** Sent only as a header, which the server trusts from loopback, so that tests share no rate limit. */
function newAddress(): Record<string, string> {
  return { 'x-forwarded-for': uniqueAddress() };
}

/** Uncaught errors, failed hydration among them, and whatever the content security policy refused. */
function collectFaults(context: BrowserContext, faults: string[]): void {
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on('console', (message) => {
    if (/Content Security Policy|MISSING_MESSAGE|FORMATTING_ERROR/.test(message.text()))
      faults.push(message.text());
  });
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  settings: [{ OUTBOUND_ALLOWED_NETWORKS: 'loopback' }, { scope: 'worker' }],
  portico: [
    async ({ settings }, use) => {
      const portico = await launchPortico(settings);
      await use(portico);
      await portico.stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ portico }, use) => use(portico.url),
  tenant: async ({ portico }, use) => use(await portico.tenant()),
  outside: async ({ portico, tenant }, use) => {
    const outside = await connectServices(portico.services, tenant.id);
    await use(outside);
    await outside.close();
  },
  guardExampleApp: async ({ portico }, use) => {
    const running: RunningProgram[] = [];
    await use(async (startProxy, hostname) => {
      const [app, port] = [await startExampleApp(), await freePort()];
      running.push(app);
      running.push(
        await startProxy(port, { hostname, porticoPort: portico.services.config.port, appPort: app.port }),
      );
      return port;
    });
    await Promise.all(running.map((program) => program.stop()));
  },
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  extraHTTPHeaders: ({}, use) => use(newAddress()),
  context: async ({ context }, use) => {
    const faults: string[] = [];
    collectFaults(context, faults);
    await use(context);
    expect(faults).toEqual([]);
  },
  otherBrowser: async ({ browser }, use) => {
    const faults: string[] = [];
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext({ extraHTTPHeaders: newAddress(), ...options });
      contexts.push(context);
      collectFaults(context, faults);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(faults).toEqual([]);
  },
});
