import type { ServerResponse } from 'node:http';
import type { Locale } from '@/messages/locales';
import type { DatabasePool } from '@/platform/db/pool';
import { plainPage } from '@/platform/http/plain-page';
import type { Reply } from './replies';

const RELOAD_SECONDS = '5';

/** Needs nothing of Next or the database. It reloads itself, so the visitor carries on once service is back. */
export function outagePage(locale: Locale): Reply {
  return {
    status: 503,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'; style-src 'unsafe-inline'",
      'retry-after': RELOAD_SECONDS,
      refresh: RELOAD_SECONDS,
    },
    body: plainPage(locale, 'errors.outage.title', 'errors.outage.description'),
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
