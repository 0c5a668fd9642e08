import type { z } from 'zod';
import { refuseImpersonator } from '@/features/sessions/impersonation';
import { localeOfRequest } from '@/features/sessions/request-locale';
import { refusalPage } from '@/journeys/handoff/refusal-page';
import { chooseLocale } from '@/messages/locales';
import { describeError, toAppError } from '@/platform/error-replies';
import { HTTP_STATUS } from '@/platform/errors';
import { isRead, wantsPage } from '@/platform/http/navigation';
import { assertCanonicalHost, assertOwnOrigin } from '@/platform/http/origin';
import { readJson } from '@/platform/http/request-body';
import { withoutRefusedNulls } from '@/platform/null-inputs';
import { noteRefusal } from '@/platform/refusals';
import { sharedServices } from '@/platform/services';
import { type Context, createContext } from '@/trpc/context';
import { assertPageAccount } from '@/trpc/page-account';

export interface RouteContext extends Context {
  request: Request;
  query: URLSearchParams;
  /** The JSON body, within the limits and checked by the schema. */
  input<Input>(schema: z.ZodType<Input>): Promise<Input>;
}

export type RouteHandler = (request: Request) => Promise<Response>;

type Handle = (context: RouteContext) => Promise<unknown>;
/** For a route with its own way to tell of an outage, which may strike while the guards read the session. */
type OutageReply = (context: RouteContext, thrown: unknown) => Promise<unknown>;

/**
 * A plain route on either host. It refuses foreign origins, answers errors as `{ code, message }`, and sends
 * what `handle` returns as JSON unless that is a Response. `responseHeaders` go out with those refusals too.
 * A browser that opens the route is refused with a page instead.
 */
export function route(handle: Handle, inOutage?: OutageReply): RouteHandler {
  return unguardedRoute(async (context) => {
    assertOwnOrigin(context.services.config, context.requestHeaders, context.visitor);
    try {
      await assertPageAccount(context, context.query);
      await assertOpenToCaller(context);
    } catch (thrown) {
      if (inOutage && toAppError(thrown).appCode === 'UNAVAILABLE') return inOutage(context, thrown);
      throw thrown;
    }
    return handle(context);
  });
}

/** An impersonation only reads. */
export async function assertOpenToCaller(context: RouteContext): Promise<void> {
  const { method, url } = context.request;
  if (!isRead(method)) await refuseImpersonator(context, new URL(url).pathname);
}

/** As `route`, for one that judges the origin itself and then calls `assertOpenToCaller`. */
export function unguardedRoute(handle: Handle): RouteHandler {
  return async (request) => {
    const headers = new Headers();
    const context = createContext(sharedServices(), request.headers, headers);
    const { services, visitor } = context;
    const query = new URL(request.url).searchParams;
    let body: unknown;
    const input = async <Input>(schema: z.ZodType<Input>) => {
      body = await readJson(request);
      return schema.parse(withoutRefusedNulls(schema, body));
    };

    try {
      const result = await handle({ ...context, request, query, input });
      if (!(result instanceof Response)) return Response.json(result, { headers });
      for (const [name, value] of headers) result.headers.append(name, value);
      return result;
    } catch (thrown) {
      const error = await noteRefusal(context, thrown);
      if (wantsPage(request.headers)) {
        const page = await refusalPage(services, visitor, error);
        return new Response(page.body, page);
      }
      const slug = (body as { tenant?: unknown } | undefined)?.tenant;
      const locale =
        error.appCode === 'UNAVAILABLE'
          ? chooseLocale(visitor)
          : await localeOfRequest(services, visitor, await context.findSession().catch(() => null), slug);
      // Whatever was decided before an outage struck, the browser keeps what it has.
      if (error.appCode === 'UNAVAILABLE') headers.delete('set-cookie');
      const reply = describeError(error, locale);
      if (reply.retryAfterSeconds) headers.set('retry-after', String(reply.retryAfterSeconds));
      return Response.json(reply, { status: HTTP_STATUS[reply.code], headers });
    }
  };
}

/** A route that takes a credential, so the canonical host only. */
export function credentialRoute(handle: Handle, inOutage?: OutageReply): RouteHandler {
  return route((context) => {
    assertCanonicalHost(context.visitor);
    return handle(context);
  }, inOutage);
}

export function redirectTo(location: string): Response {
  return new Response(null, { status: 302, headers: { location } });
}
