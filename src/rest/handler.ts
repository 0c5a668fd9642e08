import { onlyOnce } from '@/features/api-keys/idempotency';
import { chooseLocale } from '@/messages/locales';
import { describeError, type ErrorReply } from '@/platform/error-replies';
import { AppError, HTTP_STATUS } from '@/platform/errors';
import { assertCanonicalHost, assertOwnOrigin } from '@/platform/http/origin';
import { noteRefusal } from '@/platform/refusals';
import type { Services } from '@/platform/services';
import { type Context, createContext } from '@/trpc/context';
import { Refusal } from '@/trpc/errors';
import { readInput } from './input';
import { BASE_PATH, type Match, routesAt } from './match';
import { ROUTES } from './routes';

interface RestReply {
  status: number;
  headers?: Record<string, string>;
  body?: string;
}

const JSON_TYPE = { 'content-type': 'application/json' };
/** It allows no origin, so a page's preflight fails. */
const OPTIONS: RestReply = {
  status: 204,
  headers: { allow: 'DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT' },
};

/** A file comes as a `Response`, whose body is still to be read. */
export async function handleRest(services: Services, request: Request): Promise<RestReply | Response> {
  if (request.method === 'OPTIONS') return OPTIONS;
  const context = createContext(services, request.headers, new Headers());
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  try {
    assertCanonicalHost(context.visitor);
    assertOwnOrigin(services.config, request.headers, context.visitor);
    const here = routesAt(ROUTES, new URL(request.url).pathname.slice(BASE_PATH.length));
    if (here.length === 0) throw new AppError('NOT_FOUND', { message: 'developers.errors.noRoute' });
    const match = here.find(({ route }) => route.method === method);
    return match ? await answer(context, request, match) : wrongMethod(context, here);
  } catch (thrown) {
    return refusal(await describe(context, thrown));
  }
}

async function answer(
  context: Context,
  request: Request,
  { route, fromPath }: Match,
): Promise<RestReply | Response> {
  const { method, path, status } = route;
  const caller = await route.guard.admit(context, method === 'GET' ? 'read' : 'write');
  const input = await readInput(route, request, fromPath);
  const run = () => route.run({ ...context, request, caller }, input);

  const key = request.headers.get('idempotency-key');
  if (method === 'POST' && key !== null) {
    const attempt = {
      tenantId: caller.tenant.id,
      actor: caller.origin.actor ?? '',
      key,
      asked: [path, input],
    };
    const { reply, replayed } = await onlyOnce(context.services, attempt, async () => {
      const result = await run();
      const userId = route.createsUser ? (result as { id: string }).id : fromPath.userId;
      return { reply: textOf(result), userId };
    });
    const headers = { ...JSON_TYPE, ...(replayed && { 'idempotent-replayed': 'true' }) };
    return { status, headers, body: reply };
  }
  const result = await run();
  if (result instanceof Response) return result;
  return status === 204 ? { status } : json(status, result);
}

function json(status: number, value: unknown, headers?: RestReply['headers']): RestReply {
  return { status, headers: { ...JSON_TYPE, ...headers }, body: textOf(value) };
}

function textOf(result: unknown): string {
  return JSON.stringify(result ?? {});
}

/** A procedure's refusal has been logged and put into words already. */
async function describe(context: Context, thrown: unknown): Promise<ErrorReply> {
  if (thrown instanceof Refusal) return thrown.reply;
  const error = await noteRefusal(context, thrown);
  return describeError(error, chooseLocale(context.visitor));
}

function refusal(reply: ErrorReply): RestReply {
  const { code, retryAfterSeconds } = reply;
  return json(HTTP_STATUS[code], reply, {
    ...(retryAfterSeconds && { 'retry-after': String(retryAfterSeconds) }),
    ...(code === 'UNAUTHORIZED' && { 'www-authenticate': 'Bearer' }),
  });
}

function wrongMethod({ visitor }: Context, here: Match[]): RestReply {
  const allow = here.map(({ route }) => route.method).join(', ');
  const error = new AppError('INVALID_INPUT', {
    message: 'developers.errors.wrongMethod',
    values: { allow },
  });
  return json(405, describeError(error, chooseLocale(visitor)), { allow });
}
