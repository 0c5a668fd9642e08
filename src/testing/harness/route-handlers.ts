import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { PACKAGE_ROOT } from '@/platform/package-root';
import type { Listener } from '@/server/listener';

/** Stands in for Next's router, so that the real route files run without a build. Pages answer 404. */
export const serveRouteFiles: Listener = async (incoming, outgoing) => {
  const { method = 'GET', url = '/', headers } = incoming;
  const path = new URL(url, 'http://localhost').pathname
    .replace(/^\/api\/trpc\/.*/, '/api/trpc/[trpc]')
    .replace(/^\/auth\/login$/, method === 'POST' || method === 'OPTIONS' ? '/auth/token' : '$&');
  const file = join(PACKAGE_ROOT, 'src/app', path, 'route.ts');
  const handler = existsSync(file) && (await import(/* @vite-ignore */ file))[method];
  if (!handler) return void outgoing.writeHead(404).end();

  const body = method === 'GET' || method === 'HEAD' ? null : Readable.toWeb(incoming);
  const response: Response = await handler(
    new Request(`http://localhost${url}`, { method, headers, body, duplex: 'half' } as RequestInit),
  );
  for (const [name] of response.headers) outgoing.removeHeader(name);
  for (const [name, value] of response.headers) outgoing.appendHeader(name, value);
  outgoing.writeHead(response.status);
  await pipeline(response.body ? Readable.fromWeb(response.body as WebStream) : [], outgoing);
};
