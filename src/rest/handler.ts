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

const JSON_TYPE = { 'content-type': 'application/json' };

export async function handleRest(services: Services, request: Request): Promise<Response> {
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

async function answer(context: Context, request: Request, { route, fromPath }: Match): Promise<Response> {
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
    return new Response(reply, { status, headers });
  }
  const result = await run();
  if (result instanceof Response) return result;
  return status === 204
    ? new Response(null, { status })
    : new Response(textOf(result), { status, headers: JSON_TYPE });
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

function refusal(reply: ErrorReply): Response {
  const headers = new Headers();
  if (reply.retryAfterSeconds) headers.set('retry-after', String(reply.retryAfterSeconds));
  if (reply.code === 'UNAUTHORIZED') headers.set('www-authenticate', 'Bearer');
  return Response.json(reply, { status: HTTP_STATUS[reply.code], headers });
}

function wrongMethod({ visitor }: Context, here: Match[]): Response {
  const allow = here.map(({ route }) => route.method).join(', ');
  const error = new AppError('INVALID_INPUT', {
    message: 'developers.errors.wrongMethod',
    values: { allow },
  });
  return Response.json(describeError(error, chooseLocale(visitor)), { status: 405, headers: { allow } });
}
