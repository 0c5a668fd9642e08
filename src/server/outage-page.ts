import type { ServerResponse } from 'node:http';
import type { Locale } from '@/messages/locales';
import { translate } from '@/messages/translate';
import type { DatabasePool } from '@/platform/db/pool';
import type { Reply } from './replies';

const RELOAD_SECONDS = '5';

const STYLE = `:root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}
main{max-width:24rem;margin:20vh auto 0;padding:0 1rem;text-align:center}h1{font-size:1.25rem}`;

/** Needs nothing of Next or the database. It reloads itself, so the visitor carries on once service is back. */
export function outagePage(locale: Locale): Reply {
  const title = translate(locale, 'errors.outage.title');
  return {
    status: 503,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'; style-src 'unsafe-inline'",
      'retry-after': RELOAD_SECONDS,
      refresh: RELOAD_SECONDS,
    },
    body: `<!doctype html><html lang="${locale}"><meta name="viewport" content="width=device-width">
<title>${title}</title><style>${STYLE}</style>
<main><h1>${title}</h1><p>${translate(locale, 'errors.outage.description')}</p></main></html>`,
  };
}

/**
 * Next answers 500 for any page that throws, and a page cannot choose its status. So the database is asked
 * first, and a 500 becomes a 503 if the database fails while the page is being rendered.
 */
export async function guardPage(pool: DatabasePool, response: ServerResponse): Promise<void> {
  await pool.query('SELECT');
  const { failures } = pool;
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const isOutage = status === 500 && pool.failures > failures;
    if (isOutage) response.setHeader('retry-after', RELOAD_SECONDS);
    return Reflect.apply(writeHead, response, [isOutage ? 503 : status, ...rest]);
  };
}
