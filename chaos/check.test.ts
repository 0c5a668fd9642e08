import { afterAll, beforeAll, expect, test } from 'vitest';
import { startWorker } from '@/platform/queue/worker';
import { JOB_LANES } from '@/server/background';
import { startSimpleSamlPhp } from '@/testing/counterparts/simplesamlphp';
import { together } from '@/testing/fleet/deliveries';
import { useHarness } from '@/testing/harness/harness';
import { HttpClient } from '@/testing/harness/http-client';
import { startLocalServer } from '@/testing/harness/local-server';
import { startSmtpServer } from '@/testing/stand-ins/smtp-server';
import { startTwilioServer } from '@/testing/stand-ins/twilio-server';
import { Caller, Interrupted } from './caller';
import { check, presentAgain } from './check';
import { makeCustomer } from './customer';
import { FLOW_KINDS } from './flows/mix';
import { Ledger } from './ledger';
import { makePeople } from './people';

// A checker that cannot fail proves nothing. Each kind of flow runs once, and then the results are spoiled.
const [smtp, twilio, provider] = await Promise.all([
  startSmtpServer(),
  startTwilioServer(),
  startSimpleSamlPhp(),
]);
const portico = useHarness({ ...twilio.environment, SMTP_URL: smtp.url });
const ledger = new Ledger();
const inbox = together(smtp, twilio);
const sql = (text) => portico.services.pool.query(text);
const undelete = (table) => sql(`INSERT INTO ${table} SELECT * FROM deleted_${table} ON CONFLICT DO NOTHING`);

async function found() {
  const { findings } = await check(portico.services, ledger, inbox);
  return [...new Set(findings.map(({ kind, detail }) => `${kind}: ${detail.replace(/ (of|to) .*/, '')}`))];
}

beforeAll(async () => {
  const { services, databaseUrl } = portico;
  const flows = FLOW_KINDS.map(({ flow }) => flow);
  const browser = () => new Caller(portico.client(), ledger);
  const people = await makePeople(
    services,
    [await makeCustomer(services, browser(), provider)],
    flows.length,
  );
  for (const table of ['sessions', 'openid_grants', 'openid_tokens', 'connection_flows']) {
    await sql(`CREATE TABLE deleted_${table} (LIKE ${table});
      CREATE RULE keep AS ON DELETE TO ${table} DO ALSO INSERT INTO deleted_${table} VALUES (OLD.*)`);
  }
  const worker = await startWorker(services, databaseUrl, JOB_LANES);
  try {
    for (const [index, flow] of flows.entries()) {
      await flow(browser(), {
        ...people[index],
        browser,
        inbox,
        patience: 30_000,
        kills: () => 0,
        cutOffSince: () => false,
      });
    }
  } finally {
    await worker.stop();
  }
  await portico.workOff();
});
afterAll(() => Promise.all([smtp.close(), twilio.close(), provider.stop()]));

test('an honest run passes, with something checked of every kind', async () => {
  const { findings, checked } = await check(portico.services, ledger, inbox);
  expect(findings).toEqual([]);
  expect(Object.values(checked).filter((count) => count > 0)).toHaveLength(5);
});

// The damage adds up, so each test looks for what is new.
test.each([
  ['lostWrite: name', () => sql('UPDATE users SET name = NULL')],
  ['lostWrite: session', () => sql(`DELETE FROM sessions WHERE user_id = '${ledger.names[0].userId}'`)],
  ['lostWrite: membership', () => sql('DELETE FROM organization_members')],
  ['revokedSession: session', () => undelete('sessions')],
  ['reusedToken: backup code', () => sql('UPDATE backup_codes SET used_at = NULL')],
  ['reusedToken: handoff token', () => sql('UPDATE portal_domain_session_otts SET consumed_at = NULL')],
  [
    'reusedToken: authorization code',
    () => sql('UPDATE openid_tokens SET used_at = NULL; UPDATE openid_grants SET revoked = false'),
  ],
  ["revokedSession: app's tokens", () => undelete('openid_grants').then(() => undelete('openid_tokens'))],
  [
    'reusedToken: SAML response',
    () => undelete('connection_flows').then(() => sql('DELETE FROM used_assertions')),
  ],
  ['lostWrite: deactivation', () => sql('UPDATE directory_users SET active = true')],
  ['lostWrite: provisioning', () => sql('DELETE FROM directory_users')],
  [
    'lostWrite: password',
    () => sql(`UPDATE users SET password_hash = NULL WHERE id = '${ledger.passwords[0].userId}'`),
  ],
  ['droppedMessage: /password was changed/i', () => smtp.received.splice(0)],
  ['brokenAudit: chain', () => sql("UPDATE audit_events SET ip_address = '192.0.2.1' WHERE position = 3")],
  ['brokenAudit: LOGOUT', () => sql("DELETE FROM audit_events WHERE action = 'LOGOUT'")],
])('it finds %s', async (finding, spoil) => {
  expect(await found()).not.toContain(finding);
  await spoil();
  expect(await found()).toContain(finding);
});

test('a token that works again just after a fault is found, though it has expired by the end', async () => {
  const answers = [true, false];
  const token = { name: 'revived token', accepted: 1, present: async () => answers.shift() };
  ledger.tokens.push(token);
  await presentAgain([token]);
  expect(await found()).toContain('reusedToken: revived token');
});

test('an entry that gets no answer is a finding, and the others are still examined', async () => {
  ledger.writes.unshift({ name: 'unreachable', holds: () => Promise.reject(new Interrupted()) });
  expect(await found()).toEqual(
    expect.arrayContaining([
      'wrongAnswer: no answer when looking for acknowledged writes lost: an outage',
      'lostWrite: membership',
    ]),
  );
});

test.each([
  [500, {}, 1],
  [401, {}, 1],
  [503, { 'set-cookie': 'authjs.session-token=; Max-Age=0' }, 1],
  [503, {}, 0],
])('a good request answered %i with %o makes %i findings', async (status, headers, count) => {
  const server = await startLocalServer((_request, _body, response) =>
    response.writeHead(status, headers).end(),
  );
  const caller = new Caller(new HttpClient(server.url, () => Number(new URL(server.url).port)), new Ledger());
  await expect(caller.must('/api/auth/verify').finally(server.close)).rejects.toThrow(Interrupted);
  expect(caller.ledger.findings).toHaveLength(count);
});
