import { describe, expect, onTestFinished, test } from 'vitest';
import { createAccount, keyOf } from '@/features/accounts/accounts';
import { findByContact } from '@/features/accounts/contacts';
import { OPERATOR } from '@/features/audit/record';
import { ROLES_AT_ONCE } from '@/features/directories/roles';
import { MAX_COUNT } from '@/features/organizations/limits';
import { lockOrganizations } from '@/features/organizations/organizations';
import { REQUESTS } from '@/journeys/directory/directory';
import { HOUR, MINUTE } from '@/platform/clock';
import { keyedHash } from '@/platform/crypto/tokens';
import { inTransaction } from '@/platform/db/transaction';
import { dumpDatabase } from '@/testing/harness/database';
import { PASSWORD, unique } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { besideOlderRelease } from '@/testing/harness/older-release';
import { signedInAdmin } from '@/testing/steps/admin';
import { connectServices } from '@/testing/steps/connected-services';
import { makeDirectory, patchOf, scimClient } from '@/testing/steps/directory';
import { makeOrganization } from '@/testing/steps/organizations';
import { ENTERPRISE_SCHEMA, USER_SCHEMA } from './schema';

const portico = useHarness({ OUTBOUND_ALLOWED_NETWORKS: 'loopback' });

const ON = { op: 'Replace', path: 'active', value: 'True' };
const OFF = { ...ON, value: 'False' };
const members = (op, ...ids) => ({
  op,
  path: 'members',
  value: ids.map((value) => ({ value, display: 'x' })),
});

async function setUp(within?) {
  const admin = within ?? (await signedInAdmin(portico));
  const { tenant } = admin;
  const directory = await makeDirectory(portico.services, await makeOrganization(portico.services, tenant));
  const { organizationId, domain } = directory;
  const scim = scimClient(portico.client(), directory.token);
  const accountAt = (value) => findByContact(portico.services, tenant.id, { kind: 'email', value });
  async function add(userName = `${unique('p')}@${domain}`, more = {}) {
    const { status, body } = await scim('POST', '/Users', { userName, ...more });
    expect(status, body.detail).toBe(201);
    const patch = (...operations) => scim('PATCH', `/Users/${body.id}`, patchOf(...operations));
    return { id: body.id, email: userName, patch, account: () => accountAt(userName) };
  }
  return {
    ...admin,
    ...directory,
    scim,
    add,
    accountAt,
    find: async (path, filter) => (await scim('GET', `${path}?filter=${encodeURIComponent(filter)}`)).body,
    /** Someone who had an account, and is signed in. */
    async addKnown(options = {}) {
      const user = await portico.user({ tenant, email: `${unique('known')}@${domain}`, ...options });
      const browser = await portico.signIn(user);
      const isIn = async () => (await browser.fetch('/api/trpc/organizations.mine')).ok;
      return { ...(await add(user.email)), user, browser, isIn };
    },
    async roleOf(person) {
      const where = { organizationId, userId: (await person.account()).id };
      return (await portico.services.db.membership.findFirst({ where }))?.role;
    },
    log: async () => (await admin.api.organizations.directoryLog.query({ organizationId })).data.items,
  };
}

async function invitationTo(email) {
  return /token=([\w-]+)/.exec(
    (await portico.inbox(email)).find(({ text }) => text.includes('/auth/join')).text,
  )[1];
}

describe('people', () => {
  test('a move to an address that a newcomer is taking waits for them, and holds no lock that they need', async () => {
    const { add, domain, tenant } = await setUp();
    const { services } = portico;
    const person = await add();
    const email = `${unique('wanted')}@${domain}`;
    const waiting =
      "SELECT FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()";
    const { moving } = await inTransaction(services, async (tx) => {
      await createAccount(tx, tenant, { email }, OPERATOR);
      const moving = person.patch({ op: 'Replace', path: 'userName', value: email });
      await expect
        .poll(async () => (await services.pool.query(waiting)).rowCount, { timeout: 10_000 })
        .toBe(1);
      await lockOrganizations(tx, tenant.id);
      return { moving };
    });
    expect(await moving).toMatchObject({ status: 409, body: { scimType: 'uniqueness' } });
  });

  test("Entra's newcomer is read back as sent, is a linked member, and is nowhere in the clear", async () => {
    const { scim, find, domain, accountAt, tenantId, organizationId, token } = await setUp();
    const { db, clock, cipher } = portico.services;
    await db.connection.create({
      data: {
        tenantId,
        organizationId,
        kind: 'oidc',
        name: 'Entra',
        settingsEncrypted: cipher.encrypt('{}'),
        createdAt: clock.now(),
      },
    });
    const sent = {
      schemas: [USER_SCHEMA, ENTERPRISE_SCHEMA],
      userName: 'Mai.Tran@Corp.Example',
      externalId: 'mai.nickname',
      active: true,
      emails: [{ primary: true, type: 'work', value: `Mai@${domain}` }],
      name: { givenName: 'Mai', familyName: 'Trần' },
      [ENTERPRISE_SCHEMA]: { department: 'Sales' },
    };
    expect(await find('/Users', `userName eq "${sent.userName}"`)).toMatchObject({
      totalResults: 0,
      Resources: [],
    });
    const { status, headers, body } = await scim('POST', '/Users', {
      ...sent,
      password: PASSWORD,
      roles: [],
    });
    expect([status, headers.get('location')]).toEqual([201, body.meta.location]);
    expect(body).toMatchObject(sent);
    expect(body).not.toHaveProperty('password');
    for (const filter of [
      'userName eq "mai.tran@corp.example"',
      'externalId eq "mai.nickname"',
      `emails[type eq "work"].value eq "mai@${domain}"`,
      'name.familyName sw "tr"',
    ])
      expect((await find('/Users', filter)).Resources, filter).toEqual([body]);

    const account = await accountAt(`mai@${domain}`);
    expect(account).toMatchObject({
      name: 'Mai Trần',
      emailVerified: true,
      passwordHash: null,
      active: true,
    });
    expect(await db.membership.count({ where: { organizationId, userId: account.id } })).toBe(1);
    expect(await db.identity.count({ where: keyOf(account) })).toBe(1);
    const dump = (await dumpDatabase(portico.databaseUrl)).toLowerCase();
    for (const secret of [sent.userName, sent.externalId, `mai@${domain}`, token])
      expect(dump).not.toContain(secret.toLowerCase());
  });

  test.each([
    ['a string', (person) => person.patch(OFF)],
    ['no path', (person) => person.patch({ op: 'replace', value: { active: false } })],
    ['PUT', ({ id, email }, scim) => scim('PUT', `/Users/${id}`, { userName: email, active: false })],
    [
      'a scrambled name',
      (person) => person.patch({ op: 'Replace', path: 'userName', value: 'ab'.repeat(16) + person.email }),
    ],
  ])(
    'deactivating by %s disables the account, ends its sessions and keeps its email',
    async (_, deactivate) => {
      const { addKnown, scim } = await setUp();
      const person = await addKnown();
      expect(await person.isIn()).toBe(true);
      expect(await deactivate(person, scim)).toMatchObject({ status: 200, body: { active: false } });
      expect([await person.isIn(), (await person.account()).active]).toEqual([false, false]);
      expect((await scim('GET', '/Users')).body.Resources).toMatchObject([{ active: false }]);
      await person.patch(ON, { op: 'Replace', path: 'userName', value: person.email });
      expect([await person.isIn(), (await person.account()).active]).toEqual([false, true]);
    },
  );

  test('a newcomer gets their records in WHMCS and Salesforce, on a second try after an outage', async () => {
    const { add, scim, domain, tenantId } = await setUp();
    const connected = await connectServices(portico.services, tenantId);
    onTestFinished(connected.close);
    const userName = `new@${domain}`;
    connected.whmcs.fail(/./, 'error');
    expect((await scim('POST', '/Users', { userName })).status).toBe(503);
    connected.whmcs.heal();
    const where = keyOf(await (await add(userName)).account());
    expect(await portico.services.db.externalLink.findFirst({ where })).toMatchObject({
      whmcsClientId: expect.anything(),
      salesforceAccountId: expect.anything(),
    });
  });

  test('a scrambled name or email never becomes the address', async () => {
    const person = await (await setUp()).add();
    const value = 'ab'.repeat(16) + person.email;
    await person.patch(OFF, { op: 'Replace', path: 'userName', value });
    await person.patch(ON);
    await person.patch({ op: 'Add', path: 'emails', value: [{ value }] });
    expect(await person.account()).toMatchObject({ active: true });
  });

  test('deleting disables and ends the membership, and adding again restores both', async () => {
    const { add, scim, roleOf } = await setUp();
    const person = await add();
    expect((await scim('DELETE', `/Users/${person.id}`)).status).toBe(204);
    expect((await scim('GET', `/Users/${person.id}`)).status).toBe(404);
    expect([(await person.account()).active, await roleOf(person)]).toEqual([false, undefined]);
    await add(person.email);
    expect([(await person.account()).active, await roleOf(person)]).toEqual([true, 'MEMBER']);
    expect((await (await add(undefined, { active: false })).account()).active).toBe(false);
  });

  test("a directory does not undo an admin's disabling, whichever came first", async () => {
    const { add, api } = await setUp();
    for (const adminFirst of [true, false]) {
      const person = await add();
      const userId = (await person.account()).id;
      const steps = [() => person.patch(OFF), () => api.people.disable.mutate({ userId })];
      for (const step of adminFirst ? steps.reverse() : steps) await step();
      expect((await person.patch(ON)).status).toBe(200);
      expect((await person.account()).active).toBe(false);
    }
  });

  test('a new userName keeps the account, and an email moves only within the domains', async () => {
    const { add, domain, accountAt, tenant, log } = await setUp();
    const person = await add();
    const { id } = await person.account();
    const set = (path, value) => person.patch({ op: 'Replace', path, value });
    expect((await set('userName', 'upn@elsewhere.example')).body.active).toBe(true);
    expect(await person.account()).toMatchObject({ id, active: true });
    const path = 'emails[type eq "work"].value';
    expect((await set(path, 'mine@elsewhere.example')).status).toBe(400);
    expect((await log())[0]).toMatchObject({ problem: 'outsideDomains', subject: person.email });
    await portico.user({ tenant, email: `taken@${domain}` });
    expect((await set(path, `taken@${domain}`)).body.scimType).toBe('uniqueness');
    await set(path, `new@${domain}`);
    expect(await accountAt(`new@${domain}`)).toMatchObject({ id, active: true, emailVerified: true });
  });

  test('a name is taken in any case, also by requests that race', async () => {
    const { scim, domain } = await setUp();
    const post = (userName) => scim('POST', '/Users', { userName });
    const replies = await Promise.all([1, 2, 3, 4].map(() => post(`ken@${domain}`)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
    expect((await post(`KEN@${domain}`)).body).toMatchObject({ status: '409', scimType: 'uniqueness' });
  });

  test('a newcomer who is refused leaves no account, and the log names only those whom the organization knows', async () => {
    const { add, scim, log, domain, tenant, accountAt } = await setUp();
    const ken = await add();
    const twin = { userName: ken.email, emails: [{ value: `twin@${domain}` }] };
    expect((await scim('POST', '/Users', twin)).body).toMatchObject({
      scimType: 'uniqueness',
      detail: expect.stringMatching(/^userName/),
    });
    expect(await accountAt(`twin@${domain}`)).toBeNull();

    const managed = await portico.user({ tenant, email: `mai@${domain}`, name: 'Mai Tran' });
    const admin = await portico.user({ tenant, email: `boss@${domain}`, name: 'Boss', role: 'ADMIN' });
    await portico.services.db.emailDomain.updateMany({ where: { domain }, data: { status: 'lapsed' } });
    for (const userName of [managed.email, admin.email, `new@${domain}`])
      await scim('POST', '/Users', { userName });
    expect((await log()).slice(0, 4).map(({ problem, subject }) => [problem, subject])).toEqual([
      ['lapsed', null],
      ['lapsed', null],
      ['lapsed', 'Mai Tran'],
      ['personTaken', ken.email],
    ]);
  });

  test('a newcomer without outside records is named as they were sent, and leaves no job behind', async () => {
    const { add, domain } = await setUp();
    const jobs = async () => (await portico.services.pool.query('SELECT FROM graphile_worker.jobs')).rowCount;
    const before = await jobs();
    expect(await (await add(`solo@${domain}`)).account()).toMatchObject({ name: 'solo', active: true });
    expect(await (await add(`gone@${domain}`, { active: false })).account()).toMatchObject({ active: false });
    expect(await jobs()).toBe(before);
  });

  test('changes at the same moment all count', async () => {
    const person = await (await setUp()).add();
    const paths = ['title', 'nickName', 'locale'];
    await Promise.all(paths.map((path) => person.patch({ op: 'add', path, value: 'x' })));
    expect((await person.patch(ON)).body).toMatchObject({ title: 'x', nickName: 'x', locale: 'x' });
  });

  test.each([
    ['an outsider', () => ({ email: `${unique('guest')}@example.com` })],
    ["the tenant's admin", () => ({ role: 'ADMIN' })],
  ])('%s is invited, and the directory can end only their membership', async (_, options) => {
    const { addKnown, roleOf, log } = await setUp();
    const person = await addKnown(options());
    expect(await roleOf(person)).toBeUndefined();
    expect((await log())[0]).toMatchObject({ action: 'DIRECTORY_USER_ADDED', managed: false });
    await person.browser.trpc.organizations.accept.mutate({ invitation: await invitationTo(person.email) });
    expect(await roleOf(person)).toBe('MEMBER');
    await person.patch({ op: 'replace', path: 'displayName', value: 'Renamed' });
    await person.patch(OFF);
    expect([await roleOf(person), await person.isIn()]).toEqual([undefined, true]);
    expect(await person.account()).toMatchObject({ active: true, name: person.user.account.name });
    await person.patch(ON);
    expect(await roleOf(person)).toBeUndefined();
  });

  test('a stranger gets no account, and deactivating withdraws their invitation', async () => {
    const person = await (await setUp()).add(`${unique('guest')}@example.com`);
    const token = await invitationTo(person.email);
    await person.patch(OFF);
    const accepting = portico
      .client()
      .trpc.organizations.acceptAsNewcomer.mutate({ token, password: PASSWORD });
    expect([await outcomeOf(accepting), await person.account()]).toEqual(['LINK_INVALID', null]);
  });

  test('a lapsed proof stops newcomers, and not a leaver', async () => {
    const { add, scim, domain } = await setUp();
    const person = await add();
    await portico.services.db.emailDomain.updateMany({ where: { domain }, data: { status: 'lapsed' } });
    expect((await scim('POST', '/Users', { userName: `new@${domain}` })).body.detail).toContain('DNS');
    await person.patch(OFF);
    expect((await person.account()).active).toBe(false);
  });

  test('the entry is in their export, and goes when the account is erased, which only an admin can do', async () => {
    const { addKnown, scim, api } = await setUp();
    const person = await addKnown();
    const { data } = await person.browser.trpc.account.exportData.mutate();
    expect(data.directories).toEqual([{ userName: person.email }]);
    expect(await outcomeOf(person.browser.trpc.account.delete.mutate())).toBe('FORBIDDEN');
    await api.people.delete.mutate({ userId: person.user.id });
    expect((await scim('GET', '/Users')).body.totalResults).toBe(0);
  });

  test('pages keep their order, and attributes can be chosen', async () => {
    const { add, scim } = await setUp();
    const ids = [];
    for (let n = 0; n < 3; n++, portico.advance(1)) ids.push((await add()).id);
    const page = async (query) => (await scim('GET', `/Users?${query}`)).body;
    expect(await page('startIndex=2&count=1')).toMatchObject({
      totalResults: 3,
      startIndex: 2,
      Resources: [{ id: ids[1] }],
    });
    expect(await page('count=-1&startIndex=0')).toMatchObject({
      totalResults: 3,
      startIndex: 1,
      Resources: [],
    });
    expect(await page('filter=active eq true&startIndex=3')).toMatchObject({
      totalResults: 3,
      Resources: [{ id: ids[2] }],
    });
    expect(Object.keys((await page('attributes=userName')).Resources[0])).toEqual([
      'schemas',
      'id',
      'userName',
    ]);
    expect((await page('count=many')).scimType).toBe('invalidValue');
    expect((await scim('POST', '/Users/.search', { filter: `id eq "${ids[0]}"` })).body.totalResults).toBe(1);
  });
});

describe('groups', () => {
  test('members come and go as Entra and Okta say', async () => {
    const { add, scim, find } = await setUp();
    const [a, b, c] = [(await add()).id, (await add()).id, (await add()).id];
    const { id } = (await scim('POST', '/Groups', { displayName: 'Staff', members: [{ value: a }] })).body;
    const read = async (query = '') => (await scim('GET', `/Groups/${id}${query}`)).body;
    async function after(...operations) {
      expect((await scim('PATCH', `/Groups/${id}`, patchOf(...operations))).status).toBe(204);
      return (await read()).members.map(({ value }) => value).sort();
    }
    expect(await after(members('Add', a, b, c, 'gone\0'))).toEqual([a, b, c].sort());
    expect(await after(members('Remove', a))).toEqual([b, c].sort());
    expect(await after({ op: 'remove', path: `members[value eq "${b}"]` })).toEqual([c]);
    expect(await after({ op: 'replace', value: { id, displayName: 'Crew' } })).toEqual([c]);
    expect((await find('/Groups', `id eq "${id}" and members eq "${c}"`)).totalResults).toBe(1);
    expect((await find('/Groups', `members[value eq "${a}"]`)).totalResults).toBe(0);
    expect((await find('/Groups', 'displayName eq "crew"')).totalResults).toBe(1);
    expect(await read('?excludedAttributes=members')).not.toHaveProperty('members');
    expect((await scim('POST', '/Groups', { displayName: 'CREW' })).body.scimType).toBe('uniqueness');
    expect((await scim('POST', '/Groups', { displayName: 'a\0b' })).status).toBe(400);
    const put = await scim('PUT', `/Groups/${id}`, { displayName: 'Crew', members: [{ value: a }] });
    expect(put.body.members).toEqual([{ value: a }]);
    expect((await scim('GET', `/Users/${a}`)).body.groups).toEqual([{ value: id, display: 'Crew' }]);
  });

  test('give the highest of their roles, take back only their own, and never give ADMIN', async () => {
    const { add, scim, api, organizationId, roleOf } = await setUp();
    const [person, founder] = [await add(), await add()];
    await api.organizations.setMember.mutate({
      organizationId,
      userId: (await founder.account()).id,
      role: 'OWNER',
    });
    const map = (groupId, role) =>
      api.organizations.mapDirectoryGroup.mutate({ organizationId, groupId, role });
    const group = async (displayName, ...people) =>
      (await scim('POST', '/Groups', { displayName, members: people.map(({ id }) => ({ value: id })) })).body
        .id;
    const [sellers, owners] = [await group('Sellers', person, founder), await group('Owners')];
    expect(await outcomeOf(map(sellers, ' admin '))).toBe('INVALID_INPUT');
    await map(sellers, 'seller');
    await map(owners, 'OWNER');
    expect([await roleOf(person), await roleOf(founder)]).toEqual(['SELLER', 'OWNER']);
    await scim('PATCH', `/Groups/${owners}`, patchOf(members('Add', person.id)));
    expect(await roleOf(person)).toBe('OWNER');
    await scim('PATCH', `/Groups/${owners}`, patchOf(members('Remove', person.id)));
    expect(await roleOf(person)).toBe('SELLER');
    await scim('DELETE', `/Groups/${sellers}`);
    expect([await roleOf(person), await roleOf(founder)]).toEqual(['MEMBER', 'OWNER']);
  });

  test("a large group's roles follow through the queue, and reach someone who accepts later", async () => {
    const { add, addKnown, scim, api, organizationId, roleOf } = await setUp();
    const { db } = portico.services;
    const [person, guest] = [await add(), await addKnown({ email: `${unique('guest')}@example.com` })];
    const row = await db.directoryUser.findFirstOrThrow({ where: { id: guest.id } });
    const crowd = Array.from({ length: ROLES_AT_ONCE }, (_, n) => `crowd${n}`);
    await db.directoryUser.createMany({
      data: crowd.map((id) => ({ ...row, id, userNameHash: id, emailHash: id })),
    });
    const everyone = [...crowd, person.id, guest.id].map((value) => ({ value }));
    const groupId = (await scim('POST', '/Groups', { displayName: 'All', members: everyone })).body.id;
    await api.organizations.mapDirectoryGroup.mutate({ organizationId, groupId, role: 'SELLER' });
    await portico.workOff();
    await guest.browser.trpc.organizations.accept.mutate({ invitation: await invitationTo(guest.email) });
    expect([await roleOf(person), await roleOf(guest)]).toEqual(['SELLER', 'SELLER']);
  });
});

describe('tokens', () => {
  test("reach nothing of another organization, and cannot manage its domain's people", async () => {
    const ours = await setUp();
    const theirs = await setUp({ tenant: ours.tenant, api: ours.api });
    const person = await theirs.add();
    const group = (await theirs.scim('POST', '/Groups', { displayName: 'Theirs' })).body;
    const body = {
      ...patchOf({ op: 'remove', path: 'externalId' }),
      userName: person.email,
      displayName: 'x',
    };
    for (const path of [`/Users/${person.id}`, `/Groups/${group.id}`, '/Users/%00'])
      for (const method of ['GET', 'PUT', 'PATCH', 'DELETE'])
        expect(
          (await ours.scim(method, path, method === 'GET' ? undefined : body)).status,
          method + path,
        ).toBe(404);
    expect((await ours.find('/Users', `userName eq "${person.email}"`)).totalResults).toBe(0);
    const own = await ours.scim('POST', '/Groups', { displayName: 'Ours', members: [{ value: person.id }] });
    expect(own.body.members).toEqual([]);
    await (await ours.add(person.email)).patch(OFF);
    expect((await person.account()).active).toBe(true);
  });

  test('stop when revoked or the tenant is suspended, and wrong ones are limited', async () => {
    const { scim, api, organizationId, tenantId, tokenId } = await setUp();
    const suspend = (suspendedAt) =>
      portico.services.db.tenant.update({ where: { id: tenantId }, data: { suspendedAt } });
    await suspend(new Date());
    expect((await scim('GET', '/Users')).status).toBe(401);
    await suspend(null);
    expect((await scim('GET', '/Users')).status).toBe(200);
    await api.organizations.revokeDirectoryToken.mutate({ organizationId, tokenId });
    const replies = await Promise.all(Array.from({ length: 31 }, () => scim('GET', '/Users')));
    expect(new Set(replies.map(({ body }) => body.status))).toEqual(new Set(['401', '429']));
  });

  test('are few, need a recent sign-in, and wait for the last release to stop', async () => {
    const { api, organizationId } = await setUp();
    const create = () =>
      outcomeOf(api.organizations.createDirectoryToken.mutate({ organizationId, name: 'Okta' }));
    expect(await besideOlderRelease(portico.databaseUrl, create)).toBe('CONFLICT');
    for (let held = 1; held < MAX_COUNT.directoryTokens; held++) expect(await create()).toBe('OK');
    expect(await create()).toBe('CONFLICT');
    portico.advance(HOUR);
    expect(await create()).toBe('REAUTHENTICATION_REQUIRED');
  });
});

test('discovery tells what is supported', async () => {
  const { scim } = await setUp();
  expect((await scim('GET', '/ServiceProviderConfig')).body.patch.supported).toBe(true);
  expect((await scim('GET', '/ResourceTypes')).body.Resources.map(({ endpoint }) => endpoint)).toEqual([
    '/Users',
    '/Groups',
  ]);
  expect((await scim('GET', `/Schemas/${USER_SCHEMA}`)).body.attributes[0]).toMatchObject({
    name: 'userName',
    required: true,
  });
  expect([(await scim('POST', '/Schemas', {})).status, (await scim('POST', '/Bulk', {})).status]).toEqual([
    405, 404,
  ]);
});

test('requests that are malformed, too large or too many are refused, and the owner is told why', async () => {
  const { scim, log, organizationId } = await setUp();
  const post = async (body) => (await scim('POST', '/Users', body)).body;
  expect(await post(undefined)).toMatchObject({ status: '400', scimType: 'invalidSyntax' });
  expect(await post({ userName: 'no address' })).toMatchObject({ status: '400', scimType: 'invalidValue' });
  expect(await post({ userName: 'x'.repeat(200_000) })).toMatchObject({ status: '413' });
  expect((await log()).slice(0, 3).map(({ problem }) => problem)).toEqual([
    'tooLarge',
    'noEmail',
    'invalidSyntax',
  ]);

  const { pool, config } = portico.services;
  const key = `${REQUESTS.name}:${keyedHash(config, REQUESTS.name, organizationId)}`;
  await pool.query('UPDATE rate_limits SET points = $1 WHERE key = $2', [REQUESTS.max, key]);
  const { status, headers } = await scim('GET', '/Users');
  expect([status, headers.get('retry-after')]).toEqual([429, '60']);
  portico.advance(MINUTE + 1);
  expect((await scim('GET', '/Users')).status).toBe(200);
});
