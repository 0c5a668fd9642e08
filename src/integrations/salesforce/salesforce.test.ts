import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { SalesforceOrg } from '@/testing/stand-ins/salesforce-org';
import { TestSalesforce } from '@/testing/stand-ins/salesforce-server';
import { soqlString } from './api';
import { createPersonAccount, findPersonAccounts } from './people';
import { salesforceSettings } from './settings';

const PERSON = { email: 'hana@example.com', firstName: 'Hana', lastName: 'Sato' };

async function connect(settings = {}) {
  const server = await TestSalesforce.start();
  onTestFinished(() => server.close());
  const config = { outboundAllowedNetworks: ['loopback'] };
  return {
    server,
    salesforce: { config, settings: salesforceSettings.parse({ ...server.settings, ...settings }) },
  };
}

test('a quoted string matches itself and nothing else, whatever it holds', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\\'"\n\r\t\f n%_é'), minLength: 1 });
  fc.assert(
    fc.property(text, (Subject) => {
      const org = new SalesforceOrg();
      org.insert('Case', { Subject: 'another' });
      const { Id } = org.insert('Case', { Subject });
      expect(org.query(`SELECT Id FROM Case WHERE Subject = ${soqlString(Subject)} LIMIT 9`)).toMatchObject([
        200,
        { records: [{ Id }] },
      ]);
    }),
  );
});

test('a token is reused until it is refused, then renewed once', async () => {
  const { server, salesforce } = await connect();
  const find = () => findPersonAccounts(salesforce, PERSON.email);
  await find();
  await find();
  server.tokens.clear();
  await find();
  expect(server.calls).toEqual([
    'token',
    'query Account',
    'query Account',
    'query Account',
    'token',
    'query Account',
  ]);
});

test('a renewed token that is refused too ends the call', async () => {
  const { server, salesforce } = await connect();
  server.tokens.has = () => false;
  await expect(findPersonAccounts(salesforce, PERSON.email)).rejects.toMatchObject({
    failure: 'credentials',
  });
  expect(server.calls).toHaveLength(4);
});

test('a read is repeated through a short outage, and a plain create is not', async () => {
  const { server, salesforce } = await connect();
  server.fail(/^query/, 'error', 2);
  expect(await findPersonAccounts(salesforce, PERSON.email)).toEqual([]);
  server.fail(/^create/, 'lostReply', 1);
  await expect(createPersonAccount(salesforce, 'key', PERSON)).rejects.toMatchObject({
    failure: 'unreachable',
  });
  expect(server.org.all('Account')).toHaveLength(1);
});

test('with an external ID field, a create is repeated and still makes one record', async () => {
  const { server, salesforce } = await connect({ externalIdField: 'Portico_Key__c' });
  server.fail(/^create/, 'lostReply', 1);
  const { accountId } = await createPersonAccount(salesforce, 'a/b c', PERSON);
  expect(server.org.all('Account')).toMatchObject([{ Id: accountId, Portico_Key__c: 'a/b c' }]);
});
