import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { mailJob } from '@/features/messaging/send-mail';
import { type DatabaseFaults, openDatabaseFaults } from '@/testing/harness/database-faults';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import { useHarness } from '@/testing/harness/harness';
import { HttpClient } from '@/testing/harness/http-client';
import { startPortico } from '@/testing/harness/process';
import { connectServices } from '@/testing/steps/connected-services';
import { ADDRESS, Applicant } from '@/testing/steps/get-started';
import { isSignedIn } from '@/testing/steps/sign-in';

const SETTINGS = { OUTBOUND_ALLOWED_NETWORKS: 'loopback', LOG_LEVEL: 'silent' };
/** One test waits this out. It also limits the healthy calls, which a busy machine must not make miss it. */
const HANG_SECONDS = 2;
const portico = useHarness(SETTINGS);
const scenes = [];
let database: DatabaseFaults;

beforeAll(async () => {
  database = await openDatabaseFaults(portico.databaseUrl);
});
afterAll(() => Promise.all([database.close(), ...scenes.map((scene) => scene.close())]));

const NOTHING = {
  people: 0,
  address: false,
  birthdate: false,
  cases: 0,
  clients: [],
  accounts: 0,
  flags: false,
};
const BEFORE_WHMCS = { ...NOTHING, people: 1, address: true, birthdate: true, cases: 1 };
const ORPHANED = { ...BEFORE_WHMCS, clients: ['Inactive, marked'] };
const COMPLETE = { ...BEFORE_WHMCS, clients: ['Active'], accounts: 1, flags: true };

/** `stopsAt` is what remains when the step stops the sign-up, `diesAt` when the process dies after its work. */
const STEPS = [
  {
    step: 'person account',
    service: 'salesforce',
    call: /^create Account/,
    stopsAt: NOTHING,
    diesAt: { ...NOTHING, people: 1 },
  },
  { step: 'address', service: 'salesforce', call: /^update Account PersonMailing/, diesAt: BEFORE_WHMCS },
  { step: 'birthdate', service: 'salesforce', call: /^update Contact/, diesAt: BEFORE_WHMCS },
  { step: 'case', service: 'salesforce', call: /^create Case/, diesAt: BEFORE_WHMCS },
  { step: 'WHMCS client', service: 'whmcs', call: /^AddClient/, stopsAt: BEFORE_WHMCS, diesAt: ORPHANED },
  { step: 'flags', service: 'salesforce', call: /^update Account Portal_Status/, diesAt: COMPLETE },
];
const DATABASE_STEPS = [
  { step: 'portal account', table: 'users', diesAt: ORPHANED },
  { step: 'sign-in', table: 'sessions', diesAt: COMPLETE },
];

/** A verified applicant, in a tenant with a WHMCS and a Salesforce of its own. */
async function arrange() {
  const applicant = new Applicant(portico, await portico.tenant());
  const scene = { applicant, ...(await connectServices(portico.services, applicant.tenant.id)) };
  scenes.push(scene);
  await applicant.verify();
  return scene;
}

/** What all three systems hold. */
async function remains({ applicant, whmcs, salesforce: { org } }) {
  const [account] = org.all('Account');
  return {
    people: org.all('Account').length,
    address: account?.PersonMailingCity === ADDRESS.city,
    birthdate: org.all('Contact')[0]?.Birthdate === '1990-04-23',
    cases: org.all('Case').length,
    clients: whmcs.clients.map(
      ({ status, notes }) => status + (notes.includes('Safe to clean up') ? ', marked' : ''),
    ),
    accounts: await portico.services.db.user.count({ where: { tenantId: applicant.tenant.id } }),
    flags: account?.Portal_Status__c === 'Active',
  };
}

function heal({ whmcs, salesforce }) {
  whmcs.heal();
  salesforce.heal();
}

async function afterBackgroundWork(scene) {
  heal(scene);
  await scene.configure({});
  await portico.workOff({ includeWaiting: true });
  return remains(scene);
}

async function expectOneOfEverything(scene, reply) {
  const { applicant, salesforce } = scene;
  const where = { tenantId: applicant.tenant.id };
  expect(reply).toMatchObject({ success: true });
  expect(await isSignedIn(applicant.client)).toBe(true);
  expect(await afterBackgroundWork(scene)).toEqual(COMPLETE);
  expect(await portico.services.db.externalLink.findMany({ where })).toMatchObject([
    { whmcsClientId: '1', salesforceAccountId: salesforce.org.all('Account')[0].Id },
  ]);
  expect(await portico.services.db.eligibilityRequest.findMany({ where })).toMatchObject([
    {
      reference: reply.eligibilityReference,
      userId: reply.user.id,
      salesforceCaseId: salesforce.org.all('Case')[0].Id,
    },
  ]);
  expect(
    (await portico.inbox(applicant.email)).filter(({ text }) => text.includes(reply.eligibilityReference)),
  ).toHaveLength(1);
  expect(await portico.services.db.signUp.count({ where })).toBe(0);
}

/** Brings a call's deadline forward to the moment when the service leaves it hanging. Calls go one at a time. */
function skipTheWaitFor(service) {
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  let latest: AbortController;
  const deadlines = vi.spyOn(AbortSignal, 'timeout').mockImplementation((milliseconds) => {
    latest = new AbortController();
    return AbortSignal.any([timeout(milliseconds), latest.signal]);
  });
  service.onHang = () => latest.abort(new DOMException('The deadline has passed', 'TimeoutError'));
  onTestFinished(() => deadlines.mockRestore());
}

const queuedMail = () =>
  portico.services.db.$executeRaw`SELECT FROM graphile_worker.jobs WHERE task_identifier = ${mailJob.name}`;

const expectRetryToFinish = async (scene) =>
  expectOneOfEverything(scene, (await scene.applicant.signUpWithEligibility()).body);

describe.each(STEPS)('the $step step', ({ service, call, stopsAt }) => {
  test.each(['error', 'refusal', 'hang', 'hangAfterWork', 'lostReply'])('meets %s', async (fault) => {
    const scene = await arrange();
    if (fault.startsWith('hang')) skipTheWaitFor(scene[service]);
    scene[service].fail(call, fault);
    const { body } = await scene.applicant.signUpWithEligibility();
    expect(scene[service].calls).toContainEqual(expect.stringMatching(call));

    const workWasDone = fault === 'hangAfterWork' || fault === 'lostReply';
    if (!stopsAt || workWasDone) return expectOneOfEverything(scene, body);
    const errorCategory = fault === 'refusal' ? 'service_rejected' : 'service_unavailable';
    expect(body).toMatchObject({ success: false, errorCategory });
    expect(await afterBackgroundWork(scene)).toEqual(stopsAt);
    await expectRetryToFinish(scene);
  });
});

describe('Portico’s own steps', () => {
  test.each([{ step: 'first', table: 'sign_ups', diesAt: NOTHING }, ...DATABASE_STEPS])(
    'an error at the $step step leaves nothing unmarked, even before any background work',
    async ({ table, diesAt }) => {
      const scene = await arrange();
      await database.failInserts(table, scene.applicant.tenant.id, 'error');
      expect((await scene.applicant.signUpWithEligibility()).body).toMatchObject({
        success: false,
        errorCategory: 'internal',
      });
      expect(await remains(scene)).toEqual(diesAt);
      await database.heal();
      await expectRetryToFinish(scene);
    },
  );

  test('an orphan that WHMCS will not mark now is marked later', async () => {
    const scene = await arrange();
    await database.failInserts('users', scene.applicant.tenant.id, 'error');
    scene.whmcs.fail(/UpdateClient/, 'refusal');
    await scene.applicant.signUpWithEligibility();
    await database.heal();
    await portico.workOff({ includeWaiting: true });
    expect((await remains(scene)).clients).toEqual(['Active']);
    expect(await afterBackgroundWork(scene)).toEqual(ORPHANED);
  });

  test('an existing customer’s client is never marked', async () => {
    const scene = await arrange();
    scene.whmcs.addClient({ email: scene.applicant.email });
    await database.failInserts('users', scene.applicant.tenant.id, 'error');
    await scene.applicant.signUpWithEligibility();
    await database.heal();
    expect(await afterBackgroundWork(scene)).toEqual({ ...BEFORE_WHMCS, clients: ['Active'] });
  });

  test('finishing an interrupted sign-up takes the password that it began with', async () => {
    const { applicant } = await arrange();
    await database.failInserts('sessions', applicant.tenant.id, 'error');
    await applicant.signUp();
    await database.heal();
    expect((await applicant.signUp({ password: 'another long password' })).body.errorCategory).toBe(
      'account_exists',
    );
    expect(await isSignedIn(applicant.client)).toBe(false);
  });
});

test('a client whose creation was never confirmed is marked, then reused with a new code and new details', async () => {
  const scene = await arrange();
  const { applicant, whmcs, salesforce } = scene;
  await scene.configure({ timeoutSeconds: HANG_SECONDS });
  whmcs.fail(/AddClient/, 'hangAfterWork');
  const trying = applicant.signUpWithEligibility({ address: { ...ADDRESS, city: 'Meguro' } });
  await expect.poll(() => whmcs.clients, { interval: 5, timeout: 20_000 }).toHaveLength(1);
  whmcs.fail(/./, 'error');
  expect((await trying).body.errorCategory).toBe('service_unavailable');
  expect((await afterBackgroundWork(scene)).clients).toEqual(ORPHANED.clients);

  expect((await applicant.verify()).accountStatus).toBe('sf_unmapped');
  await expectRetryToFinish(scene);
  expect([whmcs.clients[0].city, salesforce.org.all('Case')[0].Description]).toEqual([
    'Shibuya',
    expect.stringContaining('Shibuya'),
  ]);
});

test('a process killed with a sign-up at each step leaves no orphan unmarked, and each can be finished', async () => {
  const cut = [];
  for (const { step, service, call, table, diesAt } of [...STEPS, ...DATABASE_STEPS]) {
    const scene = await arrange();
    await scene.configure({ timeoutSeconds: 30 });
    if (table) await database.failInserts(table, scene.applicant.tenant.id, 'hang');
    else scene[service].fail(call, 'hangAfterWork');
    cut.push({
      step,
      scene,
      diesAt,
      reached: () => table || scene[service].calls.some((made) => call.test(made)),
    });
  }
  // Only now, or its worker would compete for the codes' mail.
  const server = await startPortico({ ...TEST_ENVIRONMENT, ...SETTINGS, DATABASE_URL: portico.databaseUrl });
  try {
    for (const { scene } of cut) {
      const { tenant, email, sessionToken } = scene.applicant;
      const client = new HttpClient(`http://localhost:${server.port}`, () => server.port);
      const doomed = Object.assign(new Applicant(portico, tenant, email), { client, sessionToken });
      doomed.signUpWithEligibility().catch(() => {});
    }
    await expect.poll(() => cut.every(({ reached }) => reached()), { timeout: 25_000 }).toBe(true);
    await expect.poll(database.waiting, { timeout: 25_000 }).toBe(DATABASE_STEPS.length);
    // A mail job that died with the process would stay locked here, where no worker's heartbeat frees it.
    await expect.poll(queuedMail, { timeout: 25_000 }).toBe(0);
  } finally {
    await server.stop('SIGKILL');
    await database.heal();
  }

  expect((await cut[0].scene.applicant.signUpWithEligibility()).body.errorCategory).toBe('in_progress');
  // Past the leases, which the other process took by the real clock.
  vi.setSystemTime(vi.getRealSystemTime() + 30_000);
  for (const { scene } of cut) heal(scene);
  for (const { step, scene, diesAt } of cut) {
    expect(await afterBackgroundWork(scene), step).toEqual(diesAt);
    await expectRetryToFinish(scene);
  }
}, 120_000);
