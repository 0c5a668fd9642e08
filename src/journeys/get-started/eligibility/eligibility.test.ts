import { expect, onTestFinished, test } from 'vitest';
import { OPERATOR } from '@/features/audit/record';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { connectServices } from '@/testing/steps/connected-services';
import { recordsScene } from '@/testing/steps/customer-records';
import { ADDRESS, Applicant } from '@/testing/steps/get-started';
import { recordRequest } from './requests';

const portico = useHarness({ OUTBOUND_ALLOWED_NETWORKS: 'loopback' });
const GUEST = { email: 'guest@example.com', firstName: 'Lan', lastName: 'Vu', address: ADDRESS };

const consoleOf = async (tenant) =>
  (await portico.signIn(await portico.user({ tenant, role: 'ADMIN' }))).trpc.admin.eligibility;

test('a guest’s repeated request is one request and one case, through a lost reply, and no account', async () => {
  const guest = new Applicant(portico, await portico.tenant());
  const { salesforce, whmcs, close } = await connectServices(portico.services, guest.tenant.id);
  onTestFinished(close);
  salesforce.fail(/^create Case/, 'lostReply', 1);
  const answers = await Promise.all([1, 2, 3].map(() => guest.post('guest-eligibility', GUEST)));
  expect(new Set(answers.map(({ body }) => body.eligibilityReference)).size).toBe(1);
  await portico.workOff();
  await portico.workOff({ includeWaiting: true });

  const cases = salesforce.org.all('Case');
  expect(cases).toMatchObject([
    { SuppliedEmail: GUEST.email, Description: expect.stringContaining('1-2-3 Ebisu') },
  ]);
  expect([salesforce.org.all('Account'), whmcs.calls, await portico.inbox(GUEST.email)]).toEqual([
    [],
    [],
    [],
  ]);
  expect(await portico.services.db.user.count({ where: { tenantId: guest.tenant.id } })).toBe(0);
  expect((await (await consoleOf(guest.tenant)).list.query({})).data.items).toMatchObject([
    {
      reference: answers[0].body.eligibilityReference,
      person: GUEST,
      userId: null,
      salesforceCaseId: cases[0].Id,
    },
  ]);
});

test('two spellings of a guest’s mailbox make one request', async () => {
  const guest = new Applicant(portico, await portico.tenant());
  const ask = async (email) => (await guest.post('guest-eligibility', { ...GUEST, email })).body;
  const { eligibilityReference } = await ask('lan@bücher.example');
  expect(eligibilityReference).toMatch(/^ELG-/);
  expect(await ask('lan@xn--bcher-kva.example')).toEqual({ eligibilityReference });
});

test('guests are limited by network address, and turned away when self sign-up is off', async () => {
  const guest = new Applicant(portico, await portico.tenant());
  const answers = await Promise.all(Array.from({ length: 11 }, () => guest.post('guest-eligibility', GUEST)));
  expect(answers.filter(({ status }) => status === 429)).toHaveLength(1);
  const outsider = new Applicant(portico, await portico.tenant({ selfSignUp: false }));
  expect((await outsider.post('guest-eligibility', GUEST)).status).toBe(403);
});

test('an admin pages, finds, decides and deletes their own tenant’s requests only', async () => {
  const tenant = await portico.tenant();
  const [mine, theirs] = [await consoleOf(tenant), await consoleOf(await portico.tenant())];
  for (let n = 0; n < 26; n++)
    await recordRequest(portico.services, OPERATOR, { tenantId: tenant.id, repeatKey: `${n}` }, GUEST);
  const first = (await mine.list.query({})).data;
  const second = (await mine.list.query({ cursor: first.nextCursor })).data;
  expect([new Set([...first.items, ...second.items].map(({ id }) => id)).size, second.nextCursor]).toEqual([
    26,
    null,
  ]);

  const [{ id, reference }] = second.items;
  expect((await theirs.list.query({})).data.items).toEqual([]);
  expect(await outcomeOf(theirs.decide.mutate({ id, status: 'ineligible' }))).toBe('NOT_FOUND');
  expect(await outcomeOf(theirs.delete.mutate({ id }))).toBe('NOT_FOUND');

  await mine.decide.mutate({ id, status: 'eligible' });
  expect((await mine.list.query({ status: 'eligible' })).data.items).toMatchObject([{ id }]);
  const find = async () => (await mine.list.query({ search: ` ${reference.toLowerCase()}` })).data.items;
  expect(await find()).toMatchObject([{ id }]);
  await mine.delete.mutate({ id });
  expect(await find()).toEqual([]);
});

const askAsGuest = async (applicant, address = ADDRESS) =>
  (await applicant.post('guest-eligibility', { ...GUEST, email: applicant.email, address })).body
    .eligibilityReference;
const mailAbout = async ({ email }, reference) =>
  (await portico.inbox(email)).filter(({ text }) => text.includes(reference)).map(({ text }) => text);

test.each(['is open', 'is still queued', 'was stored by 0.1.0'])(
  'a sign-up takes over a guest request whose case %s, and asking again opens no other',
  async (state) => {
    const { applicant, org } = await recordsScene(portico);
    await applicant.verify();
    const reference = await askAsGuest(applicant, {
      ...ADDRESS,
      address1: '１-２-３  EBISU',
      state: undefined,
    });
    if (state !== 'is still queued') await portico.workOff();
    if (state === 'was stored by 0.1.0')
      await portico.services.db.eligibilityRequest.updateMany({
        where: { reference },
        data: { emailKey: null },
      });
    expect((await applicant.signUpWithEligibility()).body.eligibilityReference).toBe(reference);
    expect(await askAsGuest(applicant)).toBe(reference);
    await portico.workOff({ includeWaiting: true });
    expect(org.all('Case')).toMatchObject([{ AccountId: org.all('Account')[0].Id }]);
    expect(await askAsGuest(applicant, { ...ADDRESS, address1: '9 Le Loi' })).not.toBe(reference);
  },
);

test('a sign-up opens no case while the guest’s is on its way', async () => {
  const { applicant, salesforce, org } = await recordsScene(portico);
  await applicant.verify();
  await askAsGuest(applicant);
  salesforce.fail(/^create Case/, 'hang', 1);
  const working = portico.workOff();
  await expect.poll(() => salesforce.calls, { timeout: 20_000 }).toContain('create Case');
  expect((await applicant.signUpWithEligibility()).body.success).toBe(true);
  expect(org.all('Case')).toEqual([]);
  await salesforce.close();
  await working;
});

test('a request from a failed try is welcomed once, whichever route finishes the sign-up', async () => {
  const { applicant, whmcs } = await recordsScene(portico);
  await applicant.verify();
  whmcs.fail(/AddClient/, 'refusal', 1);
  expect((await applicant.signUpWithEligibility()).body.success).toBe(false);
  const { eligibilityReference } = (await applicant.signUp()).body;
  expect(await mailAbout(applicant, eligibilityReference)).toHaveLength(1);
});

test.each(['guest', 'customer'])('a %s is mailed each decision once', async (who) => {
  const applicant = new Applicant(portico, await portico.tenant());
  if (who === 'guest') await askAsGuest(applicant);
  else await applicant.verify().then(() => applicant.signUpWithEligibility());
  const api = await consoleOf(applicant.tenant);
  const [{ id, reference }] = (await api.list.query({})).data.items;
  const earlier = (await mailAbout(applicant, reference)).length;
  for (const status of ['ineligible', 'ineligible', 'pending', 'eligible']) {
    await api.decide.mutate({ id, status });
    await portico.inbox(applicant.email);
  }
  expect((await mailAbout(applicant, reference)).slice(0, earlier ? -earlier : undefined)).toEqual([
    expect.stringContaining('We can serve'),
    expect.stringContaining('we cannot serve'),
  ]);
});
