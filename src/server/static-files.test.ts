import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request, type Server } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '@/testing/harness/database';
import { withStaticFiles } from './static-files';

const folder = temporaryFolder();
const SCRIPT = '/_next/static/chunks/a.js';
let server: Server;

beforeAll(async () => {
  mkdirSync(join(folder, 'static/chunks'), { recursive: true });
  for (const name of ['static/chunks/a.js', 'static/chunks/b.css', 'static/font.woff2', 'server.js'])
    writeFileSync(join(folder, name), `/* ${name} */`);
  const listener = withStaticFiles(join(folder, 'static'), async (_, response) => void response.end('Next'));
  server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
});

afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

async function ask(path: string, options = {}) {
  const sent = request({ host: '127.0.0.1', port: server.address().port, path, agent: false, ...options });
  const [reply] = await once(sent.end(), 'response');
  return { status: reply.statusCode, headers: reply.headers, body: await buffer(reply) };
}

test('a script is compressed only for a browser that takes it so', async () => {
  const zipped = await ask(`${SCRIPT}?v=1`, { headers: { 'accept-encoding': 'gzip, br' } });
  expect(String(gunzipSync(zipped.body))).toBe('/* static/chunks/a.js */');
  expect(zipped.headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'accept-encoding' });
  for (const headers of [{}, { 'accept-encoding': 'gzip;q=0' }])
    expect(String((await ask(SCRIPT, { headers })).body)).toBe('/* static/chunks/a.js */');
});

test.each([
  ['gzip;q=1.0,deflate;q=0.6,identity;q=0.3', 'gzip'],
  ['br, GZIP ; q=0.5', 'gzip'],
  ['gzip; q=0.000, br', undefined],
  ['not-gzip', undefined],
])('Accept-Encoding: %s gets %s', async (accepted, encoding) => {
  const { headers } = await ask(SCRIPT, { headers: { 'accept-encoding': accepted } });
  expect(headers['content-encoding']).toBe(encoding);
});

test.each(['POST', 'OPTIONS'])('%s to a script is told which methods it takes', async (method) => {
  expect(await ask(SCRIPT, { method })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
});

test.each([
  ['GET', '/_next/static/../server.js'],
  ['GET', '/_next/static/%2e%2e/server.js'],
  ['GET', '/_next/static/font.woff2'],
])('%s %s is left to Next', async (method, path) => {
  expect(String((await ask(path, { method })).body)).toBe('Next');
});

test("the handoff's page, and no other, fetches the style sheet ahead", async () => {
  const { headers } = await ask('/auth/client-portal/handoff?ott=x');
  expect(headers.link).toBe('</_next/static/chunks/b.css>; rel=preload; as=style');
  expect((await ask('/account')).headers.link).toBeUndefined();
});
