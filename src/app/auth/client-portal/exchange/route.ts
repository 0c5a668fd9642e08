import { type RouteHandler, route } from '@/app/_lib/route';
import { localeOfRequest } from '@/features/sessions/request-locale';
import { plainPage } from '@/platform/http/plain-page';

const SCRIPT = `const query = new URLSearchParams(location.search);
const returnPath = query.get('return') ?? '';
history.replaceState(null, '', location.pathname);
fetch('/api/client-portal/domain-session', {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ ott: query.get('ott'), returnPath }),
})
  .then((response) => response.json())
  .catch(() => ({ code: 'NETWORK' }))
  .then(({ redirectTo, code, retryAfterSeconds = '' }) => location.replace(
    redirectTo ?? '?' + new URLSearchParams({ failed: code, wait: retryAfterSeconds, return: returnPath })));`;

/**
 * The handoff page while it has a token, by a rewrite in next.config.mjs. It is no React page, because on a
 * host not yet visited the scripts of one take longer than the exchange. A failure goes on to the real page.
 */
export const GET: RouteHandler = route(async ({ services, visitor, requestHeaders }) => {
  const nonce = /'nonce-([^']+)'/.exec(requestHeaders.get('content-security-policy') ?? '')?.[1];
  const locale = await localeOfRequest(services, visitor, null);
  const script = `<meta name="referrer" content="no-referrer"><script nonce="${nonce}">${SCRIPT}</script>`;
  return new Response(plainPage(locale, 'portal.handoff.waiting', 'portal.handoff.moment', script), {
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
});
