import type { IncomingMessage } from 'node:http';
import { gzipSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { offeredConnections } from '@/features/connections/connections';
import { authenticate } from '@/features/sessions/authenticate';
import { lastTenant } from '@/features/sessions/last-tenant';
import { findOpenTenant } from '@/features/tenants/tenants';
import { SIGN_IN_PATH } from '@/journeys/handoff/paths';
import { isLocale, preferredLocale } from '@/messages/locales';
import { SECOND } from '@/platform/clock';
import { withPickedLanguage } from '@/platform/http/language';
import { nonceIn } from '@/platform/http/nonce';
import { safeReturnPath } from '@/platform/http/return-path';
import { withQuery } from '@/platform/http/urls';
import { PATH_HEADER } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import type { Listener } from './listener';
import { takesGzip } from './replies';
import { visitorOf } from './settle-request';
import { type Blanks, cutStencil, fitsStencil, renderAside, type Stencil } from './stencil';

const MAX_STENCILS = 200;
/** A tenant's changes show at once. This is for what someone's own layout may read besides. */
const LIFETIME = 10 * SECOND;
const MAX_SLUG_LENGTH = 63;

/** A stranger's plain request for the sign-in page. */
interface Visit {
  query: Record<string, string>;
  language: string;
}

/**
 * Strangers of one tenant and language all get the same sign-in page, but for its nonce and the page to return
 * to. So Next renders it once, with no visitor's headers, and each gets a copy. Any other request goes to Next.
 */
export function withSignInStencils(services: Services, app: Listener): Listener {
  const { config } = services;
  const stencils = new LRUCache<string, Promise<Stencil | undefined>>({ max: MAX_STENCILS, ttl: LIFETIME });

  function render({ query, language }: Visit, { nonce, path }: Blanks): Promise<string | undefined> {
    const url = urlWith(query, path);
    return renderAside(app, url, {
      host: config.canonicalUrl.host,
      'accept-language': language,
      'content-security-policy': `script-src 'nonce-${nonce}'`,
      [PATH_HEADER]: url,
    });
  }

  async function stencilFor(visit: Visit): Promise<Stencil | undefined> {
    const state = await stateOfTenant(services, visit.query.tenant);
    if (!state) return undefined;
    const key = [urlWith(visit.query, '/'), visit.language, state].join(' ');
    const known = stencils.get(key);
    if (known) return known;
    const cutting = cutStencil(async (marks) => {
      const page = await render(visit, marks);
      // A change in the meantime may or may not be on the page.
      return state === (await stateOfTenant(services, visit.query.tenant)) ? page : undefined;
    }).catch(() => undefined);
    stencils.set(key, cutting);
    return cutting;
  }

  return async (request, response) => {
    const visit = request.url?.startsWith(SIGN_IN_PATH) && (await strangersVisit(services, request));
    const stencil = visit && (await stencilFor(visit));
    if (!stencil) return app(request, response);

    const nonce = nonceIn(String(response.getHeader('content-security-policy')));
    const page = stencil({ nonce, path: visit.query.redirect ?? '/' });
    const compresses = takesGzip(request);
    const body = compresses ? gzipSync(page) : Buffer.from(page);
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-length': body.length,
      ...(compresses && { 'content-encoding': 'gzip' }),
    });
    response.end(body);
  };
}

function urlWith(query: Visit['query'], redirect: string): string {
  return withQuery(SIGN_IN_PATH, query.redirect ? { ...query, redirect } : query);
}

async function strangersVisit(services: Services, request: IncomingMessage): Promise<Visit | undefined> {
  const { config } = services;
  const { method, url = '', headers } = request;
  // Next's router asks for data at the same URL, and the token API shares it.
  if (method !== 'GET' || headers.rsc || headers['content-type']) return undefined;
  const query = Object.fromEntries(new URL(url, config.canonicalUrl).searchParams);
  if (url !== withQuery(SIGN_IN_PATH, query) || !Object.entries(query).every(isUsual)) return undefined;

  const visitor = visitorOf(config, request);
  if (!visitor.onCanonicalHost || (await authenticate(services, visitor))) return undefined;
  if (query.tenant === undefined && (await lastTenant(services, visitor, null))) return undefined;
  return { query, language: preferredLocale(withPickedLanguage(config, visitor).acceptLanguage) ?? '' };
}

function isUsual([name, value]: [string, string]): boolean {
  if (name === 'redirect') return fitsStencil(value) && safeReturnPath(value) === value;
  return name === 'tenant' ? value.length <= MAX_SLUG_LENGTH : name === 'lang' && isLocale(value);
}

/** Everything that the page reads from the database. It is read for each visitor. */
async function stateOfTenant(services: Services, slug: string | undefined): Promise<string | undefined> {
  const tenant = await findOpenTenant(services, slug);
  return tenant ? JSON.stringify([tenant, await offeredConnections(services, tenant.id)]) : undefined;
}
