import type { IncomingHttpHeaders } from 'node:http';
import { hasRule, judgePath } from '@/features/apps/access';
import { findDomainByHost, isServing, vanityOrigin } from '@/features/domains/serving';
import { sessionOfAccessToken } from '@/features/openid/forwarded';
import { authenticateForApps } from '@/features/sessions/authenticate';
import type { LiveSession } from '@/features/sessions/live-session';
import { entrancePath } from '@/journeys/handoff/paths';
import { AppError } from '@/platform/errors';
import { pageToReturnTo } from '@/platform/http/navigation';
import { canonicalLink } from '@/platform/http/urls';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import type { Reply } from './replies';

/** Headers carry ASCII only. */
const headerValue = (text: string) => text.replace(/[^\x20-\x7e]+/g, encodeURIComponent);

/** A proxy has little room for headers, and a name written by SQL has no limit. */
const MAX_NAME_LENGTH = 256;
const shortened = (name: string) =>
  name.length > MAX_NAME_LENGTH ? [...name].slice(0, MAX_NAME_LENGTH).join('') : name;
/** With `%` encoded too, so that decoding any name gives it back. */
const nameValue = (name: string) => headerValue(shortened(name).replaceAll('%', '%25'));

/**
 * Tells a reverse proxy who the visitor is. All the headers are always sent, even if empty, so that the
 * proxy overwrites a visitor's own.
 */
export async function forwardAuth(
  services: Services,
  visitor: Visitor,
  query: URLSearchParams,
  requestHeaders: IncomingHttpHeaders,
): Promise<Reply> {
  const path = requestHeaders['x-forwarded-uri'] as string | undefined;
  const session =
    (visitor.bearer && (await sessionOfAccessToken(services, visitor, path))) ||
    (await authenticateForApps(services, visitor));
  if (session) {
    assertMayOpen(session, visitor, path);
    // nginx asks again for the wording of a refusal. A 200 would then pass for the app's own reply.
    if (query.get('refused') === 'true')
      throw new AppError('UNAVAILABLE', { retryAfterSeconds: 2, reason: 'proxy' });
    return { status: 200, headers: identityOf(session) };
  }

  const returnPath = pageToReturnTo({
    method: String(requestHeaders['x-forwarded-method'] ?? 'GET'),
    hostname: visitor.hostname,
    path,
    referrer: requestHeaders.referer,
  });
  const location = await signInLink(services, visitor, returnPath);
  if (query.get('redirect') === 'true') return { status: 302, headers: { location } };
  throw new AppError('UNAUTHORIZED');
}

function assertMayOpen(session: LiveSession, visitor: Visitor, path: string | undefined): void {
  // No app is listed on the canonical host, where admins pass too until the tenant has a rule.
  if (visitor.onCanonicalHost && !session.proxyApps.some(hasRule)) return;
  const verdict = judgePath(session, visitor.hostname, path);
  if (verdict.open) return;
  const app = verdict.refusedBy;
  throw new AppError('FORBIDDEN', {
    message: app ? 'apps.refused.app' : 'apps.refused.unlisted',
    values: { app: app?.name ?? '', contact: app?.contact ?? session.tenant.name },
  });
}

function identityOf({ user, tenant, organization, actor }: LiveSession): Record<string, string> {
  return {
    'X-Portico-User': user.id,
    'X-Portico-Email': headerValue(user.email ?? ''),
    'X-Portico-Tenant': tenant.slug,
    'X-Portico-Role': headerValue(user.role),
    'X-Portico-Name': nameValue(user.name ?? ''),
    'X-Portico-Organization': organization?.id ?? '',
    'X-Portico-Organization-Role': headerValue(organization?.role ?? ''),
    'X-Portico-Actor': actor?.id ?? '',
  };
}

async function signInLink(
  services: Services,
  visitor: Visitor,
  returnPath: string | undefined,
): Promise<string> {
  const { config } = services;
  if (visitor.onCanonicalHost) return canonicalLink(config, entrancePath(true, returnPath));
  const domain = await findDomainByHost(services, visitor.hostname);
  if (!domain) throw new AppError('NOT_FOUND');
  if (isServing(services, domain)) return vanityOrigin(config, domain) + entrancePath(false, returnPath);
  return canonicalLink(config, entrancePath(true, undefined, domain.tenant.slug));
}
