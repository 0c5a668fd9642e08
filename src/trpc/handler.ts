import type { AnyTRPCRouter } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { AppError } from '@/platform/errors';
import { assertShallowJson, parseJson, readBodyText } from '@/platform/http/request-body';
import type { Services } from '@/platform/services';
import { createContext } from './context';
import { Refusal } from './errors';
import { unwrapped } from './transformer';

const MAX_BATCH_SIZE = 10;

export async function handleTrpc(
  services: Services,
  router: AnyTRPCRouter,
  request: Request,
): Promise<Response> {
  const { req, refusal } = await withinLimits(request);
  const schemasOf = (path: string) => router._def.procedures[path]?._def.inputs ?? [];
  return fetchRequestHandler({
    req,
    endpoint: '/api/trpc',
    router,
    maxBatchSize: MAX_BATCH_SIZE,
    allowMethodOverride: true,
    // Thrown from here, a refusal takes tRPC's shape.
    createContext: async ({ resHeaders }) =>
      refusal
        ? Promise.reject(refusal)
        : { ...createContext(services, request.headers, resHeaders), schemasOf },
    responseMeta({ errors }) {
      const waits = errors.map((error) => (error instanceof Refusal && error.reply.retryAfterSeconds) || 0);
      const wait = Math.max(0, ...waits);
      return wait ? { headers: new Headers({ 'retry-after': String(wait) }) } : {};
    },
  });
}

/** tRPC itself would read a body of any size and depth. */
async function withinLimits(request: Request): Promise<{ req: Request; refusal?: unknown }> {
  const { url, method, headers } = request;
  try {
    const query = url.includes('?') ? new URL(url).searchParams : undefined;
    const inQuery = query?.get('input') ?? '';
    assertSoundInput(inQuery, query);
    if (method !== 'POST') return { req: request };
    // No procedure takes a form, which is all that another site can post unasked.
    if (!headers.get('content-type')?.startsWith('application/json')) {
      throw new AppError('INVALID_INPUT', { message: 'errors.notJson' });
    }
    const body = await readBodyText(request);
    if (inQuery && !body) throw new AppError('INVALID_INPUT', { message: 'errors.inputInBody' });
    assertSoundInput(body, query);
    // A script that calls a procedure without input often sends no body.
    return { req: new Request(url, { method, headers, body: body || '{}' }) };
  } catch (refusal) {
    return { req: new Request(url, { method, headers }), refusal };
  }
}

/** tRPC would take a batch's input under any key but a call's number as no input at all. */
function assertSoundInput(text: string, query: URLSearchParams | undefined): void {
  assertShallowJson(text);
  if (!text || query?.get('batch') !== '1') return;
  const keys = Object.keys(parseJson(text) ?? {});
  if (keys.some((key) => !/^\d+$/.test(key))) throw unwrapped('{"0":{"json":…}}');
}
