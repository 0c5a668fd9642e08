import { expect, onTestFinished, test } from 'vitest';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { TestSalesforce } from '@/testing/stand-ins/salesforce-server';
import { TestWhmcs } from '@/testing/stand-ins/whmcs-server';
import { Applicant } from '@/testing/steps/get-started';

const portico = useHarness({ OUTBOUND_ALLOWED_NETWORKS: 'loopback' });

async function arrange() {
  const [admin, whmcs, salesforce] = await Promise.all([
    portico.user({ role: 'ADMIN' }),
    TestWhmcs.start(),
    TestSalesforce.start(),
  ]);
  onTestFinished(() => Promise.all([whmcs.close(), salesforce.close()]));
  const api = (await portico.signIn(admin)).trpc.admin.integrations;
  const check = async (kind) => (await api.test.mutate({ kind })).data;
  return { tenant: admin.account.tenant, whmcs, salesforce, api, check };
}

test('secrets are never shown, and are kept only for the same address', async () => {
  const { whmcs, salesforce, api, check } = await arrange();
  const { url, identifier } = whmcs.settings;
  await api.saveWhmcs.mutate({
    ...whmcs.settings,
    url: ` ${url}/includes/api.php `,
    accessKey: 'secret-key',
  });
  await api.saveSalesforce.mutate(salesforce.settings);
  expect(JSON.stringify(await api.get.query())).not.toMatch(/secret/i);

  await api.saveWhmcs.mutate({ url: `${url}/`, identifier, genderField: 3 });
  expect([await check('whmcs'), await check('salesforce')]).toEqual([{ works: true }, { works: true }]);
  await expect(api.saveWhmcs.mutate({ url: `${url}/elsewhere`, identifier })).rejects.toMatchObject({
    data: { fieldErrors: { secret: expect.any(String) } },
  });
});

test('the connection test names what is wrong, and writes nothing', async () => {
  const { whmcs, salesforce, api, check } = await arrange();
  await api.saveWhmcs.mutate({ ...whmcs.settings, secret: 'wrong' });
  expect(await check('whmcs')).toEqual({
    works: false,
    failure: 'credentials',
    detail: 'Authentication Failed',
  });
  await api.saveWhmcs.mutate({ ...whmcs.settings, url: `${whmcs.settings.url}/shop` });
  expect(await check('whmcs')).toMatchObject({ failure: 'unexpected', detail: 'HTTP 404' });
  await api.saveSalesforce.mutate({ ...salesforce.settings, clientSecret: 'wrong' });
  expect(await check('salesforce')).toMatchObject({ failure: 'credentials' });
  await api.saveSalesforce.mutate({ ...salesforce.settings, genderField: 'Gender__c' });
  expect(await check('salesforce')).toMatchObject({ failure: 'rejected', detail: 'INVALID_FIELD Gender__c' });
  expect([...whmcs.calls, ...salesforce.calls].filter((call) => !/^(Get|token|query)/.test(call))).toEqual(
    [],
  );
});

test('a field name cannot carry a query', async () => {
  const { salesforce, api } = await arrange();
  const input = { ...salesforce.settings, statusField: 'Id FROM User' };
  expect(await outcomeOf(api.saveSalesforce.mutate(input))).toBe('INVALID_INPUT');
});

test('one tenant’s integrations, problems and links are not another’s', async () => {
  const [mine, theirs] = [await arrange(), await arrange()];
  await mine.api.saveSalesforce.mutate({ ...mine.salesforce.settings, statusField: 'Missing__c' });
  const applicant = new Applicant(portico, mine.tenant);
  await applicant.verify();
  const { id: userId } = (await applicant.signUp()).body.user;
  expect((await mine.api.troubledSignUps.query()).data).toMatchObject([
    {
      email: applicant.email,
      userId,
      owed: ['flags'],
      problem: 'salesforce rejected: INVALID_FIELD Missing__c',
    },
  ]);
  expect((await mine.api.linksOf.query({ userId })).data.salesforceAccountId).toMatch(/^001/);

  expect((await theirs.api.get.query()).data.salesforce).toBeNull();
  expect((await theirs.api.troubledSignUps.query()).data).toEqual([]);
  expect(await outcomeOf(theirs.api.linksOf.query({ userId }))).toBe('NOT_FOUND');
  expect(await outcomeOf(theirs.api.remove.mutate({ kind: 'salesforce' }))).toBe('NOT_FOUND');

  await mine.api.saveSalesforce.mutate(mine.salesforce.settings);
  await portico.workOff({ includeWaiting: true });
  expect((await mine.api.troubledSignUps.query()).data).toEqual([]);
  expect(mine.salesforce.org.all('Account')).toMatchObject([{ Portal_User_Id__c: userId }]);
});

test('once the operator withdraws a network, a saved address in it is no longer called', async () => {
  const { tenant, whmcs, api, check } = await arrange();
  await api.saveWhmcs.mutate(whmcs.settings);
  await portico.restart({});
  expect(await check('whmcs')).toMatchObject({ failure: 'blocked' });
  expect(await outcomeOf(api.saveWhmcs.mutate(whmcs.settings))).toBe('INVALID_INPUT');
  await expect(new Applicant(portico, tenant).verify()).rejects.toThrow('503');
  expect(whmcs.calls).toEqual([]);
});
