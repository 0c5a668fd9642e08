import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { OPERATOR } from '@/features/audit/record';
import { sealEvents } from '@/features/audit/seal';
import { newKindMailJob, sendMail } from '@/features/messaging/send-mail';
import { setDefaultTenant } from '@/features/tenants/default-tenant';
import { deleteTenant, suspendTenant } from '@/features/tenants/lifecycle';
import { findTenant } from '@/features/tenants/tenants';
import { enqueue } from '@/platform/queue/jobs';
import { PASSWORD, unique } from '@/testing/harness/fixtures';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf, race } from '@/testing/harness/http-client';
import { startWebhookReceiver, verifyWebhook } from '@/testing/stand-ins/webhook-receiver';
import { signedInAdmin } from '@/testing/steps/admin';
import { clientWithKey, signedInOperator } from '@/testing/steps/operator';
import { tokensSentTo } from '@/testing/steps/recovery';
import { isSignedIn } from '@/testing/steps/sign-in';
import { inviteOperator } from './admins';

const portico = useHarness({ OUTBOUND_ALLOWED_NETWORKS: 'loopback' });

let own: Awaited<ReturnType<typeof signedInOperator>>;
let tenants: typeof own.api.tenants;
beforeEach(async () => {
  own = await signedInOperator(portico);
  tenants = own.api.tenants;
});

const address = () => `${unique('someone')}@example.com`;

test('an invited operator gets no session without a second factor', async () => {
  const email = address();
  await inviteOperator(portico.services, { email });
  const [token] = await tokensSentTo(portico, email, 'invitation');
  const client = portico.client();
  const { data } = await client.trpc.recovery.acceptInvitation.mutate({ token, password: PASSWORD });
  expect(data).toHaveProperty('temporaryToken');
  expect(await isSignedIn(client)).toBe(false);
});

test("the operators' tenant takes no customer, and is never relaxed, closed or the default", async () => {
  const { services } = portico;
  const { people } = own.client.trpc.admin;
  for (const role of [undefined, 'BUYER'])
    expect(await outcomeOf(people.invite.mutate({ email: address(), role }))).toBe('INVALID_INPUT');
  expect(await outcomeOf(suspendTenant(services, OPERATOR, own.home.id))).toBe('FORBIDDEN');
  expect(await outcomeOf(deleteTenant(services, OPERATOR, own.home.id))).toBe('FORBIDDEN');
  expect(await outcomeOf(setDefaultTenant(services, OPERATOR, own.home))).toBe('FORBIDDEN');
  for (const data of [{ secondFactor: 'email' }, { selfSignUp: true }, { deviceTrust: true }]) {
    const update = services.db.tenant.update({ where: { id: own.home.id }, data });
    await expect(update).rejects.toThrow('tenants_operators_check');
  }
});

test("a tenant is made with its first admin's invitation, or not at all", async () => {
  const [slug, adminEmail] = [unique('new'), address()];
  const create = (more) => tenants.create.mutate({ slug: ` ${slug.toUpperCase()} `, name: 'New', ...more });
  await expect(create({ adminEmail: 'nobody' })).rejects.toMatchObject({
    data: { fieldErrors: { adminEmail: expect.any(String) } },
  });
  expect(await outcomeOf(create({ adminEmail, suspended: true }))).toBe('CONFLICT');
  expect(await race(5, () => create({ adminEmail }))).toEqual({ OK: 1, CONFLICT: 4 });

  const [token] = await tokensSentTo(portico, adminEmail, 'invitation');
  const admin = portico.client().trpc;
  await admin.recovery.acceptInvitation.mutate({ token, password: PASSWORD });
  const { items } = (await admin.admin.audit.list.query({ actor: 'operator' })).data;
  expect(items.map(({ action }) => action)).toEqual(['ACCOUNT_INVITED', 'ACCOUNT_CREATED', 'TENANT_CREATED']);
  expect(items[0]).toMatchObject({
    actor: `operator:user:${own.operator.id}`,
    actorLabel: own.operator.email,
    ipAddress: null,
  });
});

test("what an operator key changes is in the tenant's log under the key's id", async () => {
  const { id, slug } = await portico.tenant();
  const byKey = (await clientWithKey(portico, own.home)).trpc.operator.tenants;
  expect(await outcomeOf(byKey.update.mutate({ slug, name: 'Lost', mailHourlyCap: 0 }))).toBe(
    'INVALID_INPUT',
  );
  const { data } = await byKey.update.mutate({ slug, mailHourlyCap: 7, smsDailyCap: 0 });
  expect(data).toMatchObject({ name: 'Acme', mailHourlyCap: 7, smsDailyCap: 0 });
  const { key } = (await byKey.createApiKey.mutate({ slug, name: 'Sync', access: 'read' })).data;
  const { people } = portico.client({ authorization: `Bearer ${key}` }).trpc.admin;
  expect(await outcomeOf(people.list.query())).toBe('OK');
  await byKey.update.mutate({ slug, suspended: true });
  expect(await outcomeOf(people.list.query())).toBe('UNAUTHORIZED');

  const actor = expect.stringMatching(/^operator:key:c\w+$/);
  expect(await portico.events({ tenantId: id })).toMatchObject(
    ['TENANT_ALLOWANCES_CHANGED', 'API_KEY_CREATED', 'TENANT_SUSPENDED'].map((action) => ({ action, actor })),
  );
});

test('tenants are found by any part of a name, slug or domain, and wildcards are text', async () => {
  const word = unique('word');
  const named = await portico.tenant({ name: `100% ${word}`, withDomain: true });
  portico.advance(1);
  const closed = await portico.tenant({ name: `100 ${word}`, suspendedAt: new Date() });
  const found = async (query) => (await tenants.list.query(query)).data.items.map(({ id }) => id);
  expect(await found({ search: ` ${word.toUpperCase()} ` })).toEqual([closed.id, named.id]);
  expect(await found({ search: `100% ${word}` })).toEqual([named.id]);
  expect(await found({ search: named.hostname })).toEqual([named.id]);
  expect(await found({ search: word, status: 'suspended' })).toEqual([closed.id]);
  const { nextCursor } = (await tenants.list.query({ search: word, limit: 1 })).data;
  expect(await found({ search: word, cursor: nextCursor })).toEqual([named.id]);
});

test("a deleted tenant's slug is reused only by insisting", async () => {
  const { slug } = await portico.tenant();
  await tenants.delete.mutate({ slug });
  for (const _ of ['refused', 'and again'])
    expect(await outcomeOf(tenants.create.mutate({ slug, name: 'Next' }))).toBe('CONFLICT');
  expect(await outcomeOf(tenants.create.mutate({ slug, name: 'Next', reuseSlug: true }))).toBe('OK');
  await tenants.delete.mutate({ slug });
  expect(await findTenant(portico.services, slug)).toBeNull();
});

test('a disabled admin who lost mailbox and factor is recovered, and no customer is in reach', async () => {
  const tenant = await portico.tenant();
  const admin = await portico.user({ tenant, role: 'ADMIN', withTotp: true });
  await portico.services.db.user.update({ where: { id: admin.id }, data: { active: false } });
  const { slug } = tenant;
  const email = address();
  const repairs = { slug, email, resetFactors: true, revokePassword: true };
  for (const { id } of [await portico.user({ tenant }), await portico.user({ role: 'ADMIN' })])
    expect(await outcomeOf(tenants.recoverAdmin.mutate({ ...repairs, userId: id }))).toBe('NOT_FOUND');
  expect((await tenants.admins.query({ slug })).data.items).toMatchObject([{ id: admin.id }]);

  await tenants.recoverAdmin.mutate({ ...repairs, userId: admin.id });
  const { auth, recovery } = portico.client().trpc;
  expect(await outcomeOf(auth.login.mutate({ ...admin.login, email }))).toBe('INVALID_CREDENTIALS');
  const [token] = await tokensSentTo(portico, email, 'reset-password');
  const { data } = await recovery.resetPassword.mutate({ token, password: 'a brand new passphrase' });
  expect(data.user).toMatchObject({ id: admin.id, email, role: 'ADMIN' });
});

test("the operators' webhooks hear of a tenant's life, and of nothing else", async () => {
  const receiver = await startWebhookReceiver();
  const { webhooks } = own.client.trpc.admin;
  const choosing = webhooks.create.mutate({ url: receiver.url, events: ['account.created'] });
  expect(await outcomeOf(choosing)).toBe('INVALID_INPUT');
  const { id: endpointId, secret } = (await webhooks.create.mutate({ url: receiver.url })).data;
  onTestFinished(async () => {
    await webhooks.delete.mutate({ endpointId });
    await receiver.close();
  });

  await signedInOperator(portico);
  const { id, slug } = (
    await tenants.create.mutate({ slug: unique('life'), name: 'Life', adminEmail: address() })
  ).data;
  for (const suspended of [true, true, false]) await tenants.update.mutate({ slug, suspended });
  await tenants.delete.mutate({ slug });
  await portico.workOff();
  const events = receiver.received.map((received) => verifyWebhook(secret, received));
  expect(events.map(({ type }) => type).sort()).toEqual(
    ['created', 'deleted', 'resumed', 'suspended', 'suspended'].map((step) => `tenant.${step}`),
  );
  for (const { data } of events) expect(data).toMatchObject({ tenant: slug, tenantId: id });
  const deletions = await portico.events({ tenantId: own.home.id, action: 'TENANT_DELETED' });
  expect(deletions.at(-1)).toMatchObject({
    details: { tenant: slug },
    actor: `operator:user:${own.operator.id}`,
  });
});

test('troubles are shown by tenant, and a dead job is retried once', async () => {
  const { db, pool } = portico.services;
  const { tenant, api } = await signedInAdmin(portico, { withDomain: true });
  const { id: tenantId, slug } = tenant;
  const [to, ownTo] = [address(), address()];
  await portico.workOff();
  await db.portalDomain.updateMany({ where: { tenantId }, data: { status: 'dns_drift' } });
  await api.webhooks.create.mutate({
    url: portico.services.config.canonicalUrl.origin.replace('localhost', '127.0.0.1'),
  });
  await db.webhookEndpoint.updateMany({ where: { tenantId }, data: { status: 'failing' } });
  const mail = { locale: 'en', kind: 'code', values: { code: '123456', minutes: 10 } };
  await sendMail(portico.services, { ...mail, tenantId, to });
  await sendMail(portico.services, { ...mail, tenantId: own.home.id, to: ownTo });
  const { rows } = await pool.query(
    `UPDATE graphile_worker._private_jobs SET attempts = max_attempts, last_error = $1
     WHERE task_id = (SELECT id FROM graphile_worker._private_tasks WHERE identifier = 'mail') RETURNING id`,
    [`451 no room for ${to}\n  at stack`],
  );

  const error = '451 no room for [email]';
  expect((await own.api.attention.query()).data).toMatchObject({
    domains: { total: 1, tenants: [{ slug, detail: tenant.hostname }] },
    mail: { total: 1, tenants: [{ slug, count: 1, detail: error }] },
    webhooks: { total: 1, tenants: [{ slug }] },
    integrations: { total: 0, tenants: [] },
  });
  const { kinds, deadJobs } = (await own.api.queue.query()).data;
  expect(kinds).toContainEqual({ name: 'mail', waiting: 0, retrying: 0, dead: 2 });
  expect(deadJobs).toMatchObject([{ name: 'mail', tenant: slug, error }]);

  const retry = (index) => own.api.retryJob.mutate({ jobId: String(rows[index % 2].id) });
  expect(await race(6, retry)).toEqual({ OK: 1, NOT_FOUND: 5 });
  expect(await portico.inbox(to)).toHaveLength(1);
  expect(await portico.events({ tenantId, action: 'JOB_RETRIED' })).toHaveLength(1);
});

test('a failing mail that was kept from the last release needs attention too', async () => {
  const { id: tenantId, slug } = await portico.tenant();
  const mail = { tenantId, to: address(), locale: 'en', kind: 'useProvider', values: { link: '/' } };
  await enqueue(portico.services, newKindMailJob, mail);
  await portico.services.pool.query(
    `UPDATE graphile_worker._private_jobs SET last_error = '451 later' WHERE flags ? $1`,
    [`tenant:${tenantId}`],
  );
  const { tenants } = (await own.api.attention.query()).data.mail;
  expect(tenants).toContainEqual(expect.objectContaining({ slug, detail: '451 later' }));
});

test('sign-ins and active people are counted by tenant, sealed or not', async () => {
  const before = (await own.api.usage.query()).data.days.at(-1).signIns;
  const tenant = await portico.tenant();
  const [one, other] = [await portico.user({ tenant }), await portico.user({ tenant })];
  await portico.user({ tenant });
  for (const user of [one, one]) await portico.signIn(user);
  await sealEvents(portico.services, tenant.id);
  await portico.signIn(other);
  await signedInOperator(portico);

  const { days, busiest } = (await own.api.usage.query({ days: 7 })).data;
  expect(days).toHaveLength(7);
  expect(days.at(-1).signIns - before).toBe(3);
  expect(busiest[0]).toEqual({ slug: tenant.slug, name: 'Acme', signIns: 3, activePeople: 2 });
  const { data } = await tenants.usage.query({ slug: tenant.slug, days: 1 });
  expect(data).toMatchObject({ days: [{ signIns: 3 }], activePeople: 2 });
});
