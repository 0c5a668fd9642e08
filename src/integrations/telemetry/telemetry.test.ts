import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { HANDOFF_FAILURES } from '@/journeys/handoff/failures';
import { deployFile } from '@/testing/harness/deploy-files';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { startPostHogServer } from '@/testing/stand-ins/posthog-server';
import { handoffToken } from '@/testing/steps/sign-in';

const posthog = await startPostHogServer();
const METRICS_TOKEN = 'metrics-token-0123456789';
const settings = { POSTHOG_KEY: posthog.key, POSTHOG_HOST: posthog.url, METRICS_TOKEN };
const portico = useHarness(settings);
afterAll(() => posthog.close());

async function scrape() {
  const reply = await portico.client({ authorization: `Bearer ${METRICS_TOKEN}` }).fetch('/api/metrics');
  return reply.text();
}

/** A failed sign-in, a good one, and a handoff token presented twice. */
async function journey() {
  const tenant = await portico.tenant({ withDomain: true });
  const user = await portico.user({ tenant, name: 'Jane Private', phone: '0901234567' });
  await outcomeOf(portico.client().trpc.auth.login.mutate({ ...user.login, password: 'not the password' }));
  const client = await portico.signIn(user);
  const ott = await handoffToken(client, tenant.hostname, '/invoices?for=secret-project');
  const exchange = () => outcomeOf(client.trpcOn(tenant.hostname).portalDomain.createSession.mutate({ ott }));
  expect([await exchange(), await exchange()]).toEqual(['OK', 'OTT_INVALID']);
  return { tenant, user, client };
}

test('every series that an alert reads exists from the start, at zero', async () => {
  const metrics = await scrape();
  const selectors = deployFile('alerts.yml').match(/portico_\w+\{\w+="[^"]+"\}/g);
  expect(selectors.length).toBeGreaterThan(3);
  for (const selector of selectors) expect(metrics).toContain(`${selector} 0\n`);
});

test('the runbook has a row for each failure reason and alert', () => {
  const runbook = readFileSync('docs/operators/handoff-runbook.md', 'utf8');
  const alerts = deployFile('alerts.yml').match(/(?<=alert: )\w+/g);
  for (const name of [...HANDOFF_FAILURES, ...alerts]) expect(runbook).toContain(`\n| \`${name}\` `);
});

test('metrics count events and failures, and name no tenant or user', async () => {
  const { tenant, user } = await journey();
  const metrics = await scrape();
  for (const event of [
    'LOGIN_FAILED',
    'LOGIN_SUCCESS',
    'portal_domain.ott_issued',
    'portal_domain.ott_consumed',
  ])
    expect(metrics).toContain(`portico_events_total{event="${event}"} 1\n`);
  expect(metrics).toContain('portico_handoff_failures_total{reason="already_used"} 1\n');
  expect(metrics).not.toMatch(new RegExp(`${tenant.id}|${tenant.slug}|${user.id}`));
});

test('PostHog has every sign-in and handoff event by shutdown, and nothing personal', async () => {
  const { tenant, user } = await journey();
  const domain = await portico.services.db.portalDomain.findFirst({ where: { tenantId: tenant.id } });
  await portico.restart(settings);

  const common = { tenantId: tenant.id };
  const withoutLibraryFields = (properties) =>
    Object.fromEntries(Object.entries(properties).filter(([name]) => !name.startsWith('$')));
  const own = posthog.events.filter(({ properties }) => properties.tenantId === tenant.id);
  expect(own.map(({ event, properties }) => [event, withoutLibraryFields(properties)])).toEqual([
    ['LOGIN_FAILED', { ...common, method: 'password', reason: 'wrong_password' }],
    ['LOGIN_SUCCESS', { ...common, method: 'password', proofs: ['PASSWORD'] }],
    ['portal_domain.ott_issued', { ...common, domainId: domain.id }],
    ['portal_domain.ott_consumed', { ...common, domainId: domain.id }],
    ['portal_domain.ott_failed', { ...common, reason: 'already_used' }],
  ]);
  for (const event of own) {
    const properties = { $geoip_disable: true, $process_person_profile: false };
    expect(event).toMatchObject({ distinct_id: user.id, properties });
  }
  expect(JSON.stringify(own)).not.toMatch(/@|Jane|901234567|2001:db8|Mozilla|secret-project/);
});

test('a PostHog that hangs holds up neither sign-ins nor the shutdown', async () => {
  let open = () => {};
  posthog.gate = new Promise((resolve) => {
    open = resolve;
  });
  posthog.events.length = 0;
  // More events than one batch, so that a request is hanging while the later ones run.
  for (let round = 0; round < 6; round++) await journey();
  await portico.restart({});
  expect(posthog.events).toEqual([]);

  open();
  await expect.poll(() => posthog.events.length, { timeout: 20_000 }).toBeGreaterThanOrEqual(30);
});
