import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import type { Reply } from './replies';
import { answerRest, REST_PATH } from './rest-route';
import { scimRoute } from './scim-route';
import { answerSso, SSO_PATH } from './sso-routes';
import type { Cost } from './turns';

export interface Exchange {
  visitor: Visitor;
  /** With the canonical origin. */
  url: URL;
  /** Its body is unread, and has no limit yet. */
  request: IncomingMessage;
  /** It has the security headers already. */
  response: ServerResponse;
}

interface PrefixRoute {
  path: RegExp;
  /** Gives a reply, or none once it has written the response itself. An `AppError` is told as on any route. */
  answer(services: Services, exchange: Exchange): Promise<Reply | undefined>;
  /** With one, it takes turns with pages, so that a flood of it leaves session checks their share of the thread. */
  cost?: Cost;
  /** It is asked on a vanity host too, to give a refusal of its own. */
  onVanityHosts?: true;
}

/**
 * Answered ahead of Next, by the first whose `path` matches. Other sites post to some of them, so nothing checks
 * `Origin` on their behalf.
 */
const PREFIX_ROUTES: PrefixRoute[] = [
  { path: REST_PATH, answer: answerRest, cost: 'moderate', onVanityHosts: true },
  // Loaded on first use, so that an instance with no OpenID app never holds the library.
  {
    path: /^\/o\//,
    answer: async (...call) => (await import('@/protocols/openid/serve')).serveOpenId(...call),
  },
  { path: /^\/scim\/v2(\/|$)/, answer: scimRoute },
  // Any stranger can have its XML read.
  { path: /^\/auth\/sso\/\w+\/acs$/, answer: answerSso, cost: 'high' },
  { path: SSO_PATH, answer: answerSso },
];

export function prefixRouteFor({ onCanonicalHost }: Visitor, { pathname }: URL): PrefixRoute | undefined {
  return PREFIX_ROUTES.find(
    ({ path, onVanityHosts }) => (onCanonicalHost || onVanityHosts) && path.test(pathname),
  );
}
