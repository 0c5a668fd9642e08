import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import type { Services } from '@/platform/services';
import { type Reply, takesGzip } from './replies';
import { webRequestOf } from './web-request';

/** The reference and the OpenAPI document are Next's. */
export const REST_PATH = /^\/api\/v1(?!\/(docs|openapi\.json)\/?$)(\/|$)/;

/** A shorter reply fits in one packet anyway. */
const WORTH_COMPRESSING = 1024;

/** Loaded on first use, since it brings every router with it. */
let loaded: Promise<typeof import('@/rest/handler')> | undefined;

export async function answerRest(
  services: Services,
  { url, request, response }: { url: URL; request: IncomingMessage; response: ServerResponse },
): Promise<Reply | undefined> {
  loaded ??= import('@/rest/handler');
  const reply = await (await loaded).handleRest(services, webRequestOf(request, url));
  response.setHeader('vary', 'Accept-Encoding');
  if (reply instanceof Response)
    await stream(response, reply.status, Object.fromEntries(reply.headers), reply.body ?? []);
  else if (reply.body && reply.body.length >= WORTH_COMPRESSING && takesGzip(request))
    await stream(response, reply.status, reply.headers, [reply.body]);
  else return reply;
}

/** A failure part-way breaks the connection. A reader who leaves is no failure, and stops the reading. */
async function stream(
  response: ServerResponse,
  status: number,
  headers: Reply['headers'],
  body: AsyncIterable<Uint8Array> | string[],
): Promise<void> {
  if (response.req.method === 'HEAD') return void response.writeHead(status, headers).end();
  const compresses = takesGzip(response.req);
  response.writeHead(status, { ...headers, ...(compresses && { 'content-encoding': 'gzip' }) });
  const sent = compresses
    ? pipeline(body, createGzip({ flush: constants.Z_SYNC_FLUSH }), response)
    : pipeline(body, response);
  await sent.catch((error) => {
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
