import { LRUCache } from 'lru-cache';
import { mayEnterSomeAppOn } from '@/features/apps/access';
import { isAdmin } from '@/features/tenants/roles';
import type { Config } from '@/platform/config/config';
import { cookieValues } from '@/platform/http/cookies';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { impersonationCookie, type OpenedClaims, openClaims, sessionTokensIn } from './cookie';
import { findLiveSession, type LiveSession, markActive, REMEMBERED_SESSIONS } from './live-session';

type Pass = Pick<OpenedClaims, 'sid' | 'aud' | 'exp' | 'domainId' | 'api'>;
type Counts = (session: LiveSession) => boolean;

const openedTokens = new WeakMap<Config, LRUCache<string, Pass>>();

/** The one check behind every page, route and procedure. A Bearer token is judged in place of the cookie. */
export function authenticate(services: Services, visitor: Visitor): Promise<LiveSession | null> {
  return findSession(services, visitor, (session) => visitor.onCanonicalHost || !isAdmin(session.user));
}

/** For forward auth, and the handoff's check that a cookie was kept. So an admin's vanity cookie has no admin power. */
export function authenticateForApps(services: Services, visitor: Visitor): Promise<LiveSession | null> {
  return findSession(
    services,
    visitor,
    (session) =>
      visitor.onCanonicalHost ||
      !isAdmin(session.user) ||
      (!session.app && mayEnterSomeAppOn(session, visitor.hostname)),
  );
}

async function findSession(
  services: Services,
  visitor: Visitor,
  counts: Counts,
): Promise<LiveSession | null> {
  const { config } = services;
  // An app behind forward auth may send Bearer tokens of its own, which must not hide the cookie.
  const bearer = visitor.bearer && (await open(config, visitor.bearer));
  if (bearer) return judge(services, visitor, bearer, counts);
  const impersonating = cookieValues(visitor.cookieHeader, impersonationCookie(config).name);
  for (const token of [...impersonating, ...sessionTokensIn(config, visitor.cookieHeader)]) {
    const pass = await open(config, token);
    const session = pass && (await judge(services, visitor, pass, counts));
    if (session) return session;
  }
  return null;
}

async function judge(
  services: Services,
  visitor: Visitor,
  pass: Pass,
  counts: Counts,
): Promise<LiveSession | null> {
  if (pass.exp * 1000 <= services.clock.now().getTime()) return null;
  const session = await findLiveSession(services, pass.sid);
  if (!session || !isOnOwnHost(visitor, pass, session) || !counts(session)) return null;
  if (session.actor) visitor.actor = `user:${session.actor.id}`;
  await markActive(services, session);
  return session;
}

function isOnOwnHost(visitor: Visitor, pass: Pass, { domains }: LiveSession): boolean {
  if (visitor.onCanonicalHost) return pass.aud === visitor.hostname;
  const domain = domains.find(({ hostname }) => hostname === visitor.hostname);
  if (!domain) return false;
  return pass.api
    ? visitor.bearer !== undefined
    : pass.aud === domain.hostname && pass.domainId === domain.id;
}

/** Decrypting costs more than the rest of a check, and a token's content never changes. */
async function open(config: Config, token: string): Promise<Pass | undefined> {
  let opened = openedTokens.get(config);
  if (!opened) {
    opened = new LRUCache({ max: REMEMBERED_SESSIONS });
    openedTokens.set(config, opened);
  }
  const remembered = opened.get(token);
  if (remembered) return remembered;

  const claims = await openClaims(config, token);
  if (!claims) return undefined;
  const { sid, aud, exp, domainId, api } = claims;
  const pass = { sid, aud, exp, domainId, api };
  // The copy lets go of the whole Cookie header, of which the token is a slice.
  opened.set(Buffer.from(token).toString(), pass);
  return pass;
}
