import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { loadConfig } from '@/platform/config/config';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import { unique } from '@/testing/harness/fixtures';
import { startDnsServer } from '@/testing/stand-ins/dns-server';
import { inspectDns } from './verify';

const TARGET = 'edge.portico.test';
const PROOF = 'portico-verification=abc';
const dns = await startDnsServer();
const config = loadConfig({ ...TEST_ENVIRONMENT, DNS_SERVERS: dns.address, PORTAL_CNAME_TARGET: TARGET });
dns.set(TARGET, { A: ['192.0.2.1', '192.0.2.2'], AAAA: ['2001:db8::1'] });
dns.set('hop.cdn.test', { CNAME: 'EDGE.Portico.test' });
dns.set('other.test', { A: ['192.0.2.1'] });
dns.set('ping.test', { CNAME: 'pong.test' });
dns.set('pong.test', { CNAME: 'ping.test' });
afterEach(() => dns.recover());
afterAll(() => dns.close());

async function inspect({ host = { CNAME: TARGET }, proof = { TXT: [PROOF] }, parent }) {
  const zone = `${unique('zone')}.test`;
  dns.set(zone, parent);
  dns.set(`portal.${zone}`, host);
  dns.set(`_portico-challenge.portal.${zone}`, proof);
  const [route, txt, caa] = await inspectDns(config, { hostname: `portal.${zone}`, proofToken: 'abc' });
  return { zone, route, txt, caa };
}

describe('the route', () => {
  test.each([
    ['a CNAME', { CNAME: TARGET }, null, [TARGET]],
    ['a chain, in any letter case', { CNAME: 'hop.cdn.test' }, null, ['hop.cdn.test', TARGET]],
    ['a flattened CNAME', { A: ['192.0.2.2'] }, null, ['192.0.2.2']],
    ['one flattened to IPv6 only', { AAAA: ['2001:db8:0:0::1'] }, null, ['2001:db8::1']],
    ['no such name', null, 'cname_missing', []],
    ['a name with other records only', { TXT: ['x'] }, 'cname_missing', []],
    ['a CNAME elsewhere, even at our address', { CNAME: 'other.test' }, 'cname_wrong', ['other.test']],
    ['a name that only starts like ours', { CNAME: `${TARGET}.a.test` }, 'cname_wrong', [`${TARGET}.a.test`]],
    ['a loop', { CNAME: 'ping.test' }, 'cname_wrong', ['ping.test', 'pong.test']],
    ['a stray A record', { A: ['192.0.2.1', '192.0.2.9'] }, 'address_wrong', ['192.0.2.1', '192.0.2.9']],
    [
      'a stray AAAA',
      { A: ['192.0.2.1'], AAAA: ['2001:db8::9'] },
      'address_wrong',
      ['192.0.2.1', '2001:db8::9'],
    ],
  ])('%s', async (_, host, problem, found) => {
    expect((await inspect({ host })).route).toMatchObject({ problem, found });
  });

  test('is in doubt, not wrong, when a hop, one address family or our own target gives no answer', async () => {
    dns.fail('SERVFAIL', (name) => name === 'hop.cdn.test');
    expect((await inspect({ host: { CNAME: 'hop.cdn.test' } })).route.problem).toBe('no_answer');
    dns.fail('SERVFAIL', (_, type) => type === 'AAAA');
    expect((await inspect({ host: { AAAA: ['2001:db8::1'] } })).route.problem).toBe('no_answer');
    dns.fail('SERVFAIL', (name) => name === TARGET);
    expect((await inspect({ host: { A: ['192.0.2.1'] } })).route.problem).toBe('target_unresolved');
  });
});

describe('the proof', () => {
  test.each([
    ['among other values', ['v=spf1 -all', PROOF], null],
    ['in several strings', [['portico-verif', 'ication=abc']], null],
    ['saved with its quotes', [` "${PROOF}" `], null],
    ['with more after it', [`${PROOF}d`], 'txt_wrong'],
    ['absent', [], 'txt_missing'],
  ])('%s', async (_, TXT, problem) => expect((await inspect({ proof: { TXT } })).txt.problem).toBe(problem));
});

describe('CAA', () => {
  test.each([
    [[]],
    [['0 issue "other-ca.test"', '0 ISSUE " LetsEncrypt.org ; accounturi=https://ca.test/1"']],
    [['0 issuewild ";"', '128 iodef "https://ca.test/report"', '0 future "x"']],
    [['0 issue "letsencrypt.org; validationmethods=dns-01,http-01"']],
  ])('%j allows a certificate', async (CAA) =>
    expect((await inspect({ parent: { CAA } })).caa.problem).toBeNull(),
  );

  test.each([
    [['0 issue "other-ca.test"', '0 issuewild "letsencrypt.org"']],
    [['0 issue ";"']],
    [['0 issue "letsencrypt.org.test"']],
    [['0 issue "letsencrypt.org; validationmethods=dns-01"']],
    [['128 future "x"', '0 issue "letsencrypt.org"']],
  ])('%j on a parent blocks one, and its first record is named', async (CAA) => {
    const { zone, caa } = await inspect({ parent: { CAA } });
    expect(caa).toMatchObject({ problem: 'caa_blocks', name: zone, found: [CAA[0]] });
  });

  test('the nearest records decide, and those behind a CNAME are named where they live', async () => {
    const allowing = { CAA: ['0 issue "letsencrypt.org"'] };
    const blocking = { CAA: ['0 issue ";"'] };
    expect((await inspect({ host: allowing, parent: blocking })).caa.problem).toBeNull();
    dns.set('strict.test', blocking);
    const { caa } = await inspect({ host: { CNAME: 'strict.test' }, parent: allowing });
    expect(caa).toMatchObject({ problem: 'caa_blocks', name: 'strict.test' });
  });
});

test.each(['SERVFAIL', 'silence'])('%s is no answer about anything', async (fault) => {
  dns.fail(fault);
  const { route, txt, caa } = await inspect({});
  expect([route.problem, txt.problem, caa.problem]).toEqual(['no_answer', 'no_answer', 'no_answer']);
});
