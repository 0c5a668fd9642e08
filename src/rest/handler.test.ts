import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { REQUESTS_PER_KEY } from '@/features/api-keys/check';
import { CLAIM_LIFETIME, onlyOnce } from '@/features/api-keys/idempotency';
import { runMultiStepAuthCleanup } from '@/operations/cleanup/cleanup';
import { DAY, MINUTE } from '@/platform/clock';
import { MAX_BODY_BYTES } from '@/platform/http/request-body';
import { dumpDatabase } from '@/testing/harness/database';
import { useHarness } from '@/testing/harness/harness';
import { outcomeOf } from '@/testing/harness/http-client';
import { newApiKey, restAs, restClient } from '@/testing/steps/rest';

const portico = useHarness({ OUTBOUND_ALLOWED_NETWORKS: 'loopback' });
const newRest = async () => restAs(portico, (await portico.tenant()).id);
const HOOK = { url: 'http://127.0.0.1:9/never-called', events: ['domain.activated'] };

describe('a request', () => {
  test('is refused by naming what is unknown, however deep', async () => {
    const rest = await newRest();
    const mapping = [{ column: 'a', field: 'email', feild: 1 }];
    const { status, body } = await rest('POST /imports/c0123456789/preview', {
      mapping,
      importId: 'x',
      toString: 1,
    });
    expect([status, Object.keys(body.fieldErrors)]).toEqual([
      400,
      ['mapping.0.feild', 'importId', 'toString'],
    ]);
    expect(body.message).toContain('mapping.0.feild');
    expect((await rest('POST /users', '{"__proto__":{}}')).body.message).toContain('__proto__');
  });

  test.each(['limit=0', 'limit=ten', 'limit=1&limit=2', 'cursor=junk', 'email=nobody', 'status=odd'])(
    'with %s is refused by its name',
    async (query) => {
      const { status, body } = await (await newRest())(`GET /users?${query}`);
      expect([status, Object.keys(body.fieldErrors)]).toEqual([400, [query.split('=')[0]]]);
    },
  );

  test('needs a body that is a JSON object in UTF-8, within the limit', async () => {
    const rest = await newRest();
    const latin1 = Buffer.from('{"email":"a@example.com","name":"Zoë"}', 'latin1');
    for (const body of ['email=a', '[1]', 'null', latin1]) {
      expect((await rest('POST /users', body)).body.message).toContain('JSON object');
    }
    expect((await rest('POST /users', ' '.repeat(MAX_BODY_BYTES + 1))).status).toBe(413);
    expect((await rest('POST /users', '\ufeff{"email":"a@example.com","role":null}')).status).toBe(201);
  });

  test('for no route, no such id or the wrong method is told so in JSON', async () => {
    const rest = await newRest();
    for (const line of [
      'GET ',
      'GET /',
      'GET /nothing',
      'GET /docs/nothing',
      'GET /webhooks/123',
      'GET /users/%00',
      'GET /mail-templates/odd/en',
    ]) {
      expect((await rest(line, undefined, { accept: 'text/html' })).body.code, line).toBe('NOT_FOUND');
    }
    const { status, headers } = await rest('PUT /users');
    expect([status, headers.get('allow')]).toEqual([405, 'GET, POST']);
  });

  test('is refused on a vanity host and from a foreign page', async () => {
    const tenant = await portico.tenant({ withDomain: true });
    const client = portico.client({ authorization: `Bearer ${await newApiKey(portico, tenant.id)}` });
    const user = { email: 'a@example.com' };
    expect((await client.post(client.urlOn(tenant.hostname, '/api/v1/users'), user)).status).toBe(403);
    expect((await client.post(client.urlOn('nobody.localhost', '/api/v1/users'), user)).status).toBe(404);
    expect((await client.post('/api/v1/users', user, { origin: 'https://example.com' })).status).toBe(403);
  });
});

test("people who are read at the same moment each go to their own tenant's key alone", async () => {
  const people = [await portico.user(), await portico.user()].map(({ account }) => account);
  const clients = await Promise.all(people.map(({ tenantId }) => restAs(portico, tenantId)));
  const replies = await Promise.all(
    clients.flatMap((rest) => people.map(({ id }) => rest(`GET /users/${id}`))),
  );
  expect(replies.map(({ body }) => body.id ?? body.code)).toEqual([
    people[0]?.id,
    'NOT_FOUND',
    'NOT_FOUND',
    people[1]?.id,
  ]);
});

test('a long reply and a file are compressed for whoever asks, and a HEAD gets no body', async () => {
  const tenant = await portico.tenant();
  for (let made = 0; made < 4; made++) await portico.user({ tenant });
  const client = portico.client({ authorization: `Bearer ${await newApiKey(portico, tenant.id)}` });
  for (const path of ['/api/v1/users', '/api/v1/users/export']) {
    const plain = Buffer.from(await (await client.fetch(path)).arrayBuffer());
    const packed = await client.fetch(path, { headers: { 'accept-encoding': 'gzip, br' } });
    expect(packed.headers.get('content-encoding')).toBe('gzip');
    expect(gunzipSync(await packed.arrayBuffer())).toEqual(plain);
    const head = await client.fetch(path, { method: 'HEAD' });
    expect([head.status, head.headers.get('content-type'), await head.text()]).toEqual([
      200,
      packed.headers.get('content-type'),
      '',
    ]);
  }
});

test('a short list is paged like any other', async () => {
  const rest = await newRest();
  for (let made = 0; made < 3; made++) await rest('POST /webhooks', HOOK);
  const first = (await rest('GET /webhooks?limit=2')).body;
  const second = (await rest(`GET /webhooks?limit=2&cursor=${first.nextCursor}`)).body;
  expect(second.nextCursor).toBeNull();
  expect([...first.items, ...second.items]).toEqual((await rest('GET /webhooks')).body.items);
});

test("a key's requests are counted once each, in REST and tRPC together, and apart from other keys'", async () => {
  const { id } = await portico.tenant();
  const key = await newApiKey(portico, id);
  const rest = restClient(portico, key);
  const { pool } = portico.services;
  await pool.query("DELETE FROM rate_limits WHERE key LIKE 'api-key:%'");
  await rest('GET /policy');
  await pool.query("UPDATE rate_limits SET points = $1 WHERE key LIKE 'api-key:%'", [
    REQUESTS_PER_KEY.max - 1,
  ]);

  expect((await rest('GET /policy')).status).toBe(200);
  const { status, headers } = await rest('GET /policy');
  expect([status, headers.get('retry-after')]).toEqual([429, '60']);
  const { trpc } = portico.client({ authorization: `Bearer ${key}` });
  expect(await outcomeOf(trpc.admin.policy.get.query())).toBe('RATE_LIMITED');
  expect((await (await restAs(portico, id))('GET /policy')).status).toBe(200);
  portico.advance(MINUTE + 1);
  expect((await rest('GET /policy')).status).toBe(200);
});

describe('an Idempotency-Key', () => {
  const once = { 'idempotency-key': 'order-1' };
  const countOf = async (rest) => (await rest('GET /webhooks')).body.items.length;

  test('gives the first reply for a day, which is stored encrypted and then cleaned up', async () => {
    const tenant = await portico.tenant();
    const rest = await restAs(portico, tenant.id);
    const first = await rest('POST /webhooks', HOOK, once);
    portico.advance(DAY - 1);
    const again = await rest('POST /webhooks', { events: HOOK.events, url: HOOK.url }, once);
    expect([again.status, again.text, again.headers.get('idempotent-replayed')]).toEqual([
      201,
      first.text,
      'true',
    ]);
    expect(await dumpDatabase(portico.databaseUrl)).not.toContain(first.body.secret);

    portico.advance(1);
    expect((await rest('POST /webhooks', HOOK, once)).body.id).not.toBe(first.body.id);
    portico.advance(DAY + 1);
    await runMultiStepAuthCleanup(portico.services);
    expect(await portico.services.db.idempotentReply.count({ where: { tenantId: tenant.id } })).toBe(0);
  });

  test('does the work once for requests that race, and answers them all alike', async () => {
    const rest = await newRest();
    const replies = await Promise.all(Array.from({ length: 12 }, () => rest('POST /webhooks', HOOK, once)));
    expect(new Set(replies.map(({ status, text }) => `${status} ${text}`)).size).toBe(1);
    expect(await countOf(rest)).toBe(1);
  });

  test('is refused for another body or route, and when it is too long', async () => {
    const rest = await newRest();
    await rest('POST /webhooks', HOOK, once);
    expect((await rest('POST /webhooks', { url: HOOK.url }, once)).status).toBe(409);
    expect((await rest('POST /users', { email: 'a@example.com' }, once)).status).toBe(409);
    expect((await rest('POST /webhooks', HOOK, { 'idempotency-key': 'k'.repeat(256) })).status).toBe(400);
    expect(await countOf(rest)).toBe(1);
  });

  test('stays free after a refusal', async () => {
    const rest = await newRest();
    expect((await rest('POST /users', { email: 'nobody' }, once)).status).toBe(400);
    expect((await rest('POST /users', { email: 'a@example.com' }, once)).status).toBe(201);
  });

  test('loses a reply with the person it tells of, and does not bring them back', async () => {
    const tenant = await portico.tenant();
    const rest = await restAs(portico, tenant.id);
    const post = (path, body = {}) => rest(`POST ${path}`, body, { 'idempotency-key': path });
    const [made, invited] = [{ email: 'made@example.com' }, { email: 'invited@example.com' }];
    const ids = [(await post('/users', made)).body.id, (await post('/invitations', invited)).body.id];
    await post(`/users/${ids[0]}/unlock`);
    await post('/webhooks', HOOK);
    const where = { tenantId: tenant.id, replyEncrypted: { not: null } };
    expect(await portico.services.db.idempotentReply.count({ where })).toBe(4);

    for (const id of ids) await rest(`DELETE /users/${id}`);
    expect(await portico.services.db.idempotentReply.count({ where })).toBe(1);
    const again = await post('/users', made);
    expect([again.status, again.body.message]).toEqual([409, expect.stringContaining('deleted')]);
    expect((await rest('GET /users')).body.items).toEqual([]);
    portico.advance(DAY);
    expect((await post('/users', made)).status).toBe(201);
  });

  test('stores no reply about someone who was erased while the request was at work', async () => {
    const tenant = await portico.tenant();
    const [rest, { id: userId }] = [await restAs(portico, tenant.id), await portico.user({ tenant })];
    const attempt = { tenantId: tenant.id, actor: 'key:1', key: 'k', asked: [] };
    const work = () => rest(`DELETE /users/${userId}`).then(() => ({ reply: 'private', userId }));
    expect((await onlyOnce(portico.services, attempt, work)).reply).toBe('private');
    await expect(onlyOnce(portico.services, attempt, work)).rejects.toMatchObject({ appCode: 'CONFLICT' });
  });

  test('belongs to one API key, and tells a revoked one nothing', async () => {
    const { id } = await portico.tenant();
    const rest = await restAs(portico, id);
    const first = await rest('POST /webhooks', HOOK, once);
    await rest(`DELETE /api-keys/${(await rest('GET /api-keys')).body.items[0].id}`);
    expect((await rest('POST /webhooks', HOOK, once)).status).toBe(401);
    for (const other of [await restAs(portico, id), await newRest()]) {
      const { status, body } = await other('POST /webhooks', HOOK, once);
      expect([status, body.id === first.body.id]).toEqual([201, false]);
    }
  });

  test('passes from a request that died to the next, whose reply then stands', async () => {
    const attempt = { tenantId: (await portico.tenant()).id, actor: 'key:1', key: 'k', asked: [] };
    let finish: (reply: string) => void;
    const stalled = onlyOnce(
      portico.services,
      attempt,
      () =>
        new Promise((resolve) => {
          finish = (reply) => resolve({ reply });
        }),
    );
    await expect.poll(() => finish, { timeout: 30_000 }).toBeDefined();
    portico.advance(CLAIM_LIFETIME);
    expect(await onlyOnce(portico.services, attempt, async () => ({ reply: 'second' }))).toEqual({
      reply: 'second',
      replayed: false,
    });
    finish('first');
    await stalled;
    expect(await onlyOnce(portico.services, attempt, async () => ({ reply: 'third' }))).toEqual({
      reply: 'second',
      replayed: true,
    });
  });
});

test('a domain is a member of a collection', async () => {
  const tenant = await portico.tenant();
  const rest = await restAs(portico, tenant.id);
  const { status, body } = await rest('POST /domains', {
    domain: tenant.hostname.toUpperCase(),
    primary: true,
  });
  expect([status, body]).toMatchObject([201, { domain: tenant.hostname, primary: true, status: 'active' }]);
  expect((await rest('GET /domains')).body).toEqual({ items: [body], nextCursor: null });
  expect((await rest(`DELETE /domains/${body.id}`)).status).toBe(204);
  expect((await rest(`DELETE /domains/${body.id}`)).status).toBe(404);
});
