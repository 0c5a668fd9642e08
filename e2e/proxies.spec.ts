import type { Page } from '@playwright/test';
import { freePort } from '@/platform/free-port';
import { startPlainCaddy } from '@/testing/counterparts/caddy';
import { startNginx } from '@/testing/counterparts/nginx';
import { type TestTenant, totpCode } from '@/testing/harness/fixtures';
import { HttpClient } from '@/testing/harness/http-client';
import { startLocalServer } from '@/testing/harness/local-server';
import { SESSION_COOKIE } from '@/testing/steps/sign-in';
import {
  test as base,
  button,
  enterCode,
  expect,
  expectAccessibleOnDarkPhone,
  mainHeading,
  submitPassword,
} from './support';

interface Site {
  tenant: TestTenant;
  origin: string;
  /** Every request that got as far as the app. */
  reached: { method?: string; url?: string; headers: Record<string, unknown>; bytes: number }[];
}

const APP_PAGE =
  '<!doctype html><h1>The app</h1><form method="post" action="/orders/submit"><button>Order</button></form>';
const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-methods': 'PUT' };

async function expectInApp(page: Page, url: string): Promise<void> {
  await expect(mainHeading(page)).toHaveText('The app');
  await expect(page).toHaveURL(url);
}

for (const [proxyName, startProxy] of [
  ['Caddy', startPlainCaddy],
  ['nginx', startNginx],
] as const) {
  const test = base.extend<{ site: Site }>({
    site: async ({ portico }, use) => {
      const reached: Site['reached'] = [];
      const app = await startLocalServer(({ method, url, headers }, body, response) => {
        reached.push({ method, url, headers, bytes: body.length });
        response
          .writeHead(200, { 'content-type': 'text/html', 'cache-control': 'no-store', ...CORS })
          .end(APP_PAGE);
      });
      const tenant = await portico.tenant({ withDomain: true, brandColor: '#0f766e' });
      const port = await freePort();
      await portico.services.db.portalDomain.updateMany({ where: { tenantId: tenant.id }, data: { port } });
      const proxy = await startProxy(port, {
        hostname: tenant.hostname,
        porticoPort: portico.services.config.port,
        appPort: Number(new URL(app.url).port),
        passPreflights: true,
      });
      await use({ tenant, origin: `http://${tenant.hostname}:${port}`, reached });
      await proxy.stop();
      await app.close();
    },
  });

  test(`a customer uses an app behind ${proxyName}`, async ({ page, context, portico, site }) => {
    const { tenant, origin, reached } = site;
    const user = await portico.user(tenant, { withTotp: true });
    const deepLink = `${origin}/reports?y=1&q=a%20b#/invoice/42`;
    const parentDomain = `.${tenant.slug}.localhost`;

    await test.step('a deep link arrives whole through TOTP, and one Back leaves', async () => {
      await page.goto('/api/health/live');
      await page.goto(deepLink);
      await submitPassword(page, user);
      const trust = page.getByLabel(/Trust this device/);
      await trust.check();
      const [box, field] = [
        await trust.boundingBox(),
        await page.getByLabel('Verification code').boundingBox(),
      ];
      expect(box?.y).toBeLessThan(Number(field?.y));
      await enterCode(page, totpCode(user.totpSecret));
      await expectInApp(page, deepLink);
      await page.goBack();
      await expect(page).toHaveURL('/api/health/live');
    });

    await test.step('three tabs at once all arrive', async () => {
      const tabs = [page, await context.newPage(), await context.newPage()];
      for (let round = 0; round < 3; round++) {
        await context.clearCookies({ domain: tenant.hostname });
        const links = tabs.map((_, index) => `${origin}/round/${round}#tab-${index}`);
        await Promise.all(tabs.map((tab, index) => tab.goto(links[index], { waitUntil: 'commit' })));
        for (const [index, tab] of tabs.entries()) await expectInApp(tab, links[index]);
      }
      await Promise.all(tabs.slice(1).map((tab) => tab.close()));
    });

    await test.step('a bad handoff link signs nobody out, and its page has an icon', async () => {
      for (const host of [portico.url, origin]) {
        await page.goto(`${host}/auth/client-portal/handoff?ott=x`, { waitUntil: 'commit' });
        await expect(mainHeading(page)).toHaveText('We could not sign you in');
        const seen = await page.evaluate(async () => {
          const html = await (await fetch('/auth/client-portal/handoff?ott=x')).text();
          const icon = /<link rel="icon" href="(.*?)"/.exec(html)?.[1] ?? '/favicon.ico';
          return [
            (await fetch(icon)).headers.get('content-type'),
            (await fetch('/api/trpc/auth.getSession')).status,
          ];
        });
        expect(seen).toEqual(['image/svg+xml', 200]);
      }
    });

    await test.step('the main site’s cookie of the same name hides nothing', async () => {
      await context.clearCookies({ domain: tenant.hostname });
      await context.addCookies(
        [SESSION_COOKIE, `${SESSION_COOKIE}.0`].map((name) => ({
          name,
          value: 'theirs',
          domain: parentDomain,
          path: '/',
        })),
      );
      await page.goto(`${origin}/client-portal/dashboard`, { waitUntil: 'commit' });
      await expect(mainHeading(page)).toHaveText('Welcome, Test User');
      const session = await page.evaluate(async () => (await fetch('/api/auth/session')).json());
      expect(session.user.id).toBe(user.id);
      await page.goto(deepLink);
      await expectInApp(page, deepLink);
      expect(reached.at(-1)?.headers.cookie).toContain(`${SESSION_COOKIE}=theirs`);
    });

    await test.step('a 2 MB upload reaches the app', async () => {
      await page.evaluate(() => fetch('/upload', { method: 'POST', body: new Uint8Array(2_000_000) }));
      expect(reached.find(({ url }) => url === '/upload')?.bytes).toBe(2_000_000);
    });

    await test.step('a form sent after the session ended leads back to its page', async () => {
      await page.goto(`${origin}/orders/new?item=7`);
      await portico.services.db.session.deleteMany({ where: { userId: user.id } });
      await button(page, 'Order').click();
      await submitPassword(page, user);
      await expectInApp(page, `${origin}/orders/new?item=7`);
      expect(reached.map(({ url }) => url)).not.toContain('/orders/submit');
    });

    await test.step('64 KiB of its own cookies pass the handoff and reach it', async () => {
      await context.clearCookies({ domain: tenant.hostname });
      const cookie = { value: 'x'.repeat(4090), domain: tenant.hostname, path: '/' };
      await context.addCookies([...'abcdefghijklmnop'].map((name) => ({ ...cookie, name: `app${name}` })));
      await page.goto(deepLink, { waitUntil: 'commit' });
      await expectInApp(page, deepLink);
      expect(String(reached.at(-1)?.headers.cookie).length).toBeGreaterThan(64 * 1024);
    });

    await test.step('a cookie that does not come back ends in a page', async () => {
      await context.clearCookies({ domain: tenant.hostname });
      const paths = ['/api', '/api/', '/api/trpc', '/api/trpc/'];
      await context.addCookies(
        [parentDomain, tenant.hostname].flatMap((domain) =>
          paths.map((path) => ({ name: SESSION_COOKIE, value: 'theirs', domain, path })),
        ),
      );
      await page.goto(`${origin}/orders`, { waitUntil: 'commit' });
      await expect(page.getByText('did not send this site')).toBeVisible();
    });
  });

  test(`those who get no further than ${proxyName} are told why`, async ({ otherBrowser, portico, site }) => {
    const { tenant, origin, reached } = site;
    const page = await otherBrowser({ extraHTTPHeaders: {} });

    await test.step('only a preflight passes unchecked, and it names nobody', async () => {
      const shop = await startLocalServer((_request, _body, response) => response.end('Another site'));
      await page.goto(shop.url);
      await page.evaluate((url) => fetch(url, { method: 'PUT' }).catch(() => {}), `${origin}/api/orders`);
      await shop.close();
      expect(reached).toMatchObject([
        { method: 'OPTIONS', headers: { 'access-control-request-method': 'PUT' } },
      ]);

      const script = new HttpClient(origin, () => Number(new URL(origin).port), {
        'x-portico-user': 'forged',
      });
      const preflight = { origin: shop.url, 'access-control-request-method': 'PUT' };
      const statusOf = async (method: string, headers: Record<string, string>) =>
        (await script.fetch('/api/orders', { method, headers })).status;
      expect(await statusOf('OPTIONS', preflight)).toBe(200);
      expect(await statusOf('GET', preflight)).toBe(401);
      expect(await statusOf('OPTIONS', { origin: shop.url })).toBe(401);
      expect(await statusOf('OPTIONS', { 'access-control-request-method': 'PUT' })).toBe(401);
      expect(reached.flatMap(({ headers }) => Object.keys(headers)).join()).not.toContain('portico');
    });

    await test.step('an admin learns that the app is for customers, signed in or not', async () => {
      await page.goto(`${origin}/reports`);
      await submitPassword(page, await portico.user(tenant, { role: 'ADMIN' }));
      await expect(mainHeading(page)).toHaveText('This link is for customers');
      await page.goto(`${origin}/reports`);
      await expect(mainHeading(page)).toHaveText('This link is for customers');
      await expectAccessibleOnDarkPhone(page);
    });

    await test.step('a path that the admin mistypes is merely not found', async () => {
      await page.goto(new URL('/admni', page.url()).href);
      await expect(mainHeading(page)).toHaveText('Page not found');
    });

    await test.step('a suspended tenant’s app says so', async () => {
      await portico.services.db.tenant.update({
        where: { id: tenant.id },
        data: { suspendedAt: new Date() },
      });
      expect((await page.goto(`${origin}/reports`))?.status()).toBe(404);
      await expect(page.getByText('The portal of Acme is closed for now')).toBeVisible();
      await expect(page.locator('body')).toHaveCSS('border-top-color', 'rgb(15, 118, 110)');
      await expectAccessibleOnDarkPhone(page);
    });
  });
}
