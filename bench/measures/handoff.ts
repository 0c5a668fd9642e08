import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { makeTenant, makeUser, type TestTenant, totpCode } from '@/testing/harness/fixtures';
import { enterCode, submitPassword } from '../../e2e/support/steps';
import { launchBrowser } from '../lib/browser';
import { type BenchPortico, launchPortico } from '../lib/portico';
import { judge, report } from '../lib/report';
import { launchServer, type Stage } from '../lib/stage';
import { alternate } from '../lib/statistics';

const LATENCY = 100;
const PAINTED_AT = `new Promise((resolve) => new PerformanceObserver((list) => {
  const [paint] = list.getEntriesByName('first-contentful-paint');
  if (paint) resolve(performance.timeOrigin + paint.startTime);
}).observe({ type: 'paint', buffered: true }))`;

interface Trip {
  /** Brings a new page to the moment before the clock starts. */
  prepare(page: Page): Promise<unknown>;
  /** Types into the page, and returns once it has arrived. */
  travel(page: Page): Promise<unknown>;
}

interface Timing {
  milliseconds: number;
  /** The host of each document that the browser asked for. */
  hostnames: string[];
}

/** From the keystroke to the last page's first paint, by the browser's clock, with an empty cache. */
async function time(browser: Browser, latency: number, { prepare, travel }: Trip): Promise<Timing> {
  const page = await browser.newPage();
  await prepare(page);
  if (latency) {
    const devTools = await page.context().newCDPSession(page);
    await devTools.send('Network.enable');
    const unlimited = { offline: false, downloadThroughput: -1, uploadThroughput: -1 };
    await devTools.send('Network.emulateNetworkConditions', { ...unlimited, latency });
  }
  let typedAt = Number.NaN;
  const hostnames: string[] = [];
  page.on('console', (message) => {
    if (message.text().startsWith('typed ')) typedAt = Number(message.text().slice(6));
  });
  page.on('request', (request) => {
    if (request.isNavigationRequest()) hostnames.push(new URL(request.url()).hostname);
  });
  await page.evaluate(
    `addEventListener('input', () => console.log('typed', Date.now()), { capture: true, once: true })`,
  );
  // Someone is looking their code up.
  await page.waitForTimeout(1000);
  await travel(page);
  const paintedAt = await page.evaluate<number>(PAINTED_AT);
  await page.close();
  return { milliseconds: paintedAt - typedAt, hostnames };
}

/** From the last digit of the second factor's code to the dashboard on the vanity host. */
async function handoff({ services, port }: BenchPortico, tenant: TestTenant): Promise<Trip> {
  const user = await makeUser(services, tenant, { withTotp: true });
  return {
    async prepare(page) {
      await page.goto(`http://localhost:${port}/auth/login?tenant=${tenant.slug}`);
      await submitPassword(page, user);
      await page.getByLabel('Verification code').waitFor();
    },
    async travel(page) {
      await enterCode(page, totpCode(user.totpSecret));
      await page.waitForURL(`http://${tenant.hostname}:${port}/client-portal/dashboard`);
      await page.getByText(user.email).first().waitFor({ state: 'attached' });
    },
  };
}

/**
 * Redirects through the same hosts to a page of one line, from a server that does nothing else. With `posting`, the
 * browser also does what the handoff asks of it: it posts the code first, and the last step is a page that posts.
 */
function bareLoad(port: number, hostnames: string[], kind: 'bare' | 'posting'): Trip {
  const [first, ...later] = hostnames.map((hostname) => `http://${hostname}:${port}`);
  const redirects = kind === 'bare' ? later : later.slice(0, -1);
  const start = `${first}/${kind}?${new URLSearchParams(redirects.map((origin) => ['via', origin]))}`;
  const leave = `location.assign(${JSON.stringify(start)})`;
  const onInput = kind === 'bare' ? leave : `fetch('/', { method: 'POST' }).then(() => ${leave})`;
  return {
    async prepare(page) {
      await page.goto(`http://localhost:${port}/bare`);
      await page.evaluate(`addEventListener('input', () => ${onInput})`);
    },
    async travel(page) {
      await page.getByRole('textbox').fill('123456');
      await page.waitForURL(`${later.at(-1)}/bare?`);
    },
  };
}

export async function measureHandoff(stage: Stage): Promise<void> {
  const portico = await launchPortico(stage);
  const barePort = await launchServer(stage, [join(import.meta.dirname, '../lib/app-server.mjs')], {});
  const browser = await launchBrowser(stage);
  const tenant = await makeTenant(portico.services, { withDomain: true });
  const { milliseconds, hostnames } = await time(browser, 0, await handoff(portico, tenant));
  report('the first handoff after a start', [milliseconds], 'ms');

  const compare = (latency: number, rounds: number) =>
    alternate(rounds, {
      portico: async () => (await time(browser, latency, await handoff(portico, tenant))).milliseconds,
      bare: async () => (await time(browser, latency, bareLoad(barePort, hostnames, 'bare'))).milliseconds,
      posting: async () =>
        (await time(browser, latency, bareLoad(barePort, hostnames, 'posting'))).milliseconds,
    });
  const ratioOf = (times: Awaited<ReturnType<typeof compare>>, label: string) => {
    const handedOff = report(label, times.portico, 'ms');
    report("  the handoff's steps on a server that does nothing", times.posting, 'ms');
    return handedOff / report(`  a bare page after ${hostnames.length - 1} redirects`, times.bare, 'ms');
  };

  await compare(0, 1);
  const near = ratioOf(await compare(0, 2 * stage.rounds), 'code to dashboard drawn');
  judge('handoff against the bare page', near, '×', { under: 2 });
  const far = ratioOf(await compare(LATENCY, stage.rounds), `with ${LATENCY} ms of latency`);
  report('  handoff against the bare page', [far], '×');
}
