import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { assertShallowJson, readBodyText } from '@/platform/http/request-body';
import type { Services } from '@/platform/services';
import { createContext } from './context';
import { Refusal } from './errors';
import { appRouter } from './router';

export const MAX_BATCH_SIZE = 10;

export function handleTrpc(services: Services, request: Request): Promise<Response> {
  let body = '';
  return fetchRequestHandler({
    endpoint: '/api/trpc',
    router: appRouter,
    maxBatchSize: MAX_BATCH_SIZE,
    // tRPC would read a body of any size. It gets the one read below, where a refusal takes tRPC's shape.
    req: Object.assign(request, { json: async () => (body ? JSON.parse(body) : undefined) }),
    async createContext({ resHeaders }) {
      const isJson = request.headers.get('content-type')?.startsWith('application/json');
      body = request.method === 'POST' && isJson ? await readBodyText(request) : '';
      assertShallowJson(body || (new URL(request.url).searchParams.get('input') ?? ''));
      return createContext(services, request.headers, resHeaders);
    },
    responseMeta({ errors }) {
      const waits = errors.map((error) => (error instanceof Refusal && error.reply.retryAfterSeconds) || 0);
      const wait = Math.max(0, ...waits);
      return wait ? { headers: new Headers({ 'retry-after': String(wait) }) } : {};
    },
  });
}
