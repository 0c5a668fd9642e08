import type { IncomingMessage, ServerResponse } from 'node:http';
import { findDomainByHost, type HostDomain } from '@/features/domains/serving';
import { refusalPage } from '@/journeys/handoff/refusal-page';
import { vanityDetour } from '@/journeys/handoff/vanity-detour';
import { chooseLocale } from '@/messages/locales';
import { AppError } from '@/platform/errors';
import { plainOriginOf } from '@/platform/hostname';
import { isRead, wantsPage } from '@/platform/http/navigation';
import { networkOf } from '@/platform/http/network';
import { ICON_PATH } from '@/platform/http/urls';
import type { HeaderSource, Visitor } from '@/platform/http/visitor';
import { noteRefusal } from '@/platform/refusals';
import type { Services } from '@/platform/services';
import { answerAuthCall, isAuthCall } from './auth-procedures';
import { DIRECT_ROUTES } from './direct-routes';
import { limitDeadLinks } from './link-pages';
import { guardPage } from './outage-page';
import { assertPageBodyFits } from './page-bodies';
import { isPostOnly, postOnlyPage } from './post-only';
import { prefixRouteFor } from './prefix-routes';
import { procedureRefusal, type Reply, refusal, send } from './replies';
import { setSecurityHeaders } from './security-headers';
import { createRequestSettler, visitorOf } from './settle-request';
import { createTurns, type Turns } from './turns';
import { unknownHost } from './unknown-host';

export type Listener = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const NOT_A_PAGE = /^\/(api|_next)\//;

/** What every request passes before `app`, which is Next. */
export function createListener(services: Services, app: Listener, turns: Turns = createTurns()): Listener {
  const { config } = services;
  const settle = createRequestSettler(config);

  return async (request, response) => {
    settle(request);
    const visitor = visitorOf(config, request);
    try {
      if (!request.url?.startsWith('/')) throw new AppError('NOT_FOUND');
      const url = new URL(config.canonicalUrl.origin + request.url);
      const direct = DIRECT_ROUTES[url.pathname];
      if (direct) return send(response, await direct(services, visitor, url.searchParams, request));

      setSecurityHeaders(config, request, response);
      const prefixed = prefixRouteFor(visitor, url);
      if (prefixed) {
        if (!visitor.onCanonicalHost) await knownDomain(services, visitor);
        const answer = async () => {
          const reply = await prefixed.answer(services, { visitor, url, request, response });
          if (reply) send(response, reply);
        };
        return await (prefixed.cost
          ? turns.take(networkOf(visitor), response, answer, prefixed.cost)
          : answer());
      }
      assertPageBodyFits(request);
      // The pages that tell of an unknown host or an outage have an icon too.
      if (url.pathname === ICON_PATH) return await app(request, response);
      const detour = visitor.onCanonicalHost
        ? undefined
        : await checkVanityHost(services, visitor, request, url);
      const undotted = withoutFinalDot(config.canonicalUrl, request);
      if (undotted) return send(response, undotted);
      if (detour) return send(response, detour);
      if (isAuthCall(request, url)) return send(response, await answerAuthCall(services, request, url));
      if (isRead(request.method) && isPostOnly(url.pathname) && wantsPage(headersOf(request)))
        return send(response, await postOnlyPage(services, visitor));
      await limitDeadLinks(services, visitor, url);
      if (isRead(request.method) && !NOT_A_PAGE.test(url.pathname)) await guardPage(services.pool, response);
      await app(request, response);
    } catch (thrown) {
      const error = await noteRefusal({ services, visitor }, thrown);
      if (response.headersSent) return void response.destroy();
      send(response, await refusalOf(services, visitor, request, error));
    }
  };
}

async function refusalOf(
  services: Services,
  visitor: Visitor,
  request: IncomingMessage,
  error: AppError,
): Promise<Reply> {
  if (request.url?.startsWith('/api/trpc/')) return procedureRefusal(error, chooseLocale(visitor));
  return wantsPage(headersOf(request))
    ? refusalPage(services, visitor, error)
    : refusal(error, chooseLocale(visitor));
}

function headersOf({ headers }: IncomingMessage): HeaderSource {
  return { get: (name) => headers[name] as string | undefined };
}

async function knownDomain(services: Services, { hostname }: Visitor): Promise<HostDomain> {
  const domain = await findDomainByHost(services, hostname);
  if (!domain) throw unknownHost(services.config);
  return domain;
}

async function checkVanityHost(
  services: Services,
  visitor: Visitor,
  request: IncomingMessage,
  url: URL,
): Promise<Reply | undefined> {
  const domain = await knownDomain(services, visitor);
  const location = isRead(request.method) && vanityDetour(services, domain, url);
  return location ? { status: 302, headers: { location } } : undefined;
}

/** To a browser `example.com.` is another site, with cookies and passkeys of its own. */
function withoutFinalDot({ protocol }: URL, { method, headers, url }: IncomingMessage): Reply | undefined {
  const isDotted = /\.(:\d+)?$/.test(headers.host ?? '');
  if (!isDotted || method !== 'GET' || headers['sec-fetch-mode'] !== 'navigate') return undefined;
  const origin = plainOriginOf(`${protocol}//${headers.host}`);
  return origin ? { status: 302, headers: { location: origin + url } } : undefined;
}
