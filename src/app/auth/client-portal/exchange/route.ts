import { type RouteHandler, route } from '@/app/_lib/route';
import { brandingOf } from '@/features/tenants/branding';
import { chooseLocale } from '@/messages/locales';
import { translate } from '@/messages/translate';
import { nonceIn } from '@/platform/http/nonce';
import { plainPage } from '@/platform/http/plain-page';

// The deep link's fragment reaches no server: the browser has carried it through the redirects to this page.
// A cookie that does not return would start the handoff again without end, so from a tab's second on it is read back.
// No procedure takes an admin's cookie, so that has a route of its own.
const SCRIPT = `const query = new URLSearchParams(location.search);
const fragment = location.hash;
const whole = (path) => (path.includes('#') ? path : path + fragment);
const returnPath = query.get('return') ?? '';
const failure = (failed, wait = '') => '?' + new URLSearchParams({ failed, wait, return: whole(returnPath) });
history.replaceState(null, '', location.pathname);
function isFirstInTab() {
  try {
    return !sessionStorage['portico.handed-off'] && (sessionStorage['portico.handed-off'] = 'true');
  } catch {}
}
async function exchange() {
  const response = fetch('/api/client-portal/domain-session', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ ott: query.get('ott'), returnPath }),
  });
  const isFirst = isFirstInTab();
  const { redirectTo, forAppsOnly, code, retryAfterSeconds } = await (await response).json();
  if (!redirectTo) return failure(code, retryAfterSeconds);
  if (isFirst) return whole(redirectTo);
  const reader = forAppsOnly ? '/api/client-portal/app-cookie' : '/api/trpc/auth.getSession';
  const check = await fetch(reader).catch(() => null);
  return check?.status === 401 ? failure('COOKIE_LOST') : whole(redirectTo);
}
exchange().catch(() => failure('NETWORK')).then((next) => location.replace(next));`;

/**
 * The handoff page while it has a token, by a rewrite in next.config.mjs. It is no React page, because on a
 * host not yet visited the scripts of one take longer than the exchange. A failure goes on to the real page.
 */
export const GET: RouteHandler = route(async ({ services, visitor, requestHeaders }) => {
  const nonce = nonceIn(requestHeaders.get('content-security-policy'));
  // One indexed query, where `tenantOfRequest` makes three. An outage is for the exchange to report.
  const where = {
    suspendedAt: null,
    domains: { some: { hostname: visitor.hostname, status: 'active' as const } },
  };
  const tenant = await services.db.tenant.findFirst({ where }).catch(() => null);
  const logo = (tenant && brandingOf(tenant).logoUrl) ?? undefined;
  const look = tenant && { brand: { name: tenant.name, color: tenant.brandColor, logo }, icon: logo };
  const locale = chooseLocale({ acceptLanguage: visitor.acceptLanguage, tenant: tenant?.defaultLocale });
  const script = `<meta name="referrer" content="no-referrer"><script nonce="${nonce}">${SCRIPT}</script>`;
  const [title, text] = [
    translate(locale, 'portal.handoff.waiting'),
    translate(locale, 'portal.handoff.moment'),
  ];
  return new Response(plainPage({ locale, title, text, ...look, head: script }), {
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
});
