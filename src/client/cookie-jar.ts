import { parseCookie, parseSetCookie } from 'cookie';

export interface CookieJar {
  header(): string;
  take(headers: Headers): void;
}

const verbatim = (text: string) => text;

/**
 * One visitor's cookies for one host. The server enforces every lifetime itself, so only deletions are
 * followed. In a browser it stays empty, since scripts never see `Set-Cookie`.
 */
export function createCookieJar(initial = ''): CookieJar {
  const cookies = parseCookie(initial, { decode: verbatim });
  return {
    // Not `stringifyCookie`, which throws on what a stranger's cookie for the same host may hold.
    header: () =>
      Object.entries(cookies)
        .map((pair) => pair.join('='))
        .join('; '),
    take(headers) {
      // React Native has no `getSetCookie`, and keeps cookies by itself.
      for (const line of headers.getSetCookie?.() ?? []) {
        const { name, value, maxAge } = parseSetCookie(line, { decode: verbatim });
        if (maxAge === 0) delete cookies[name];
        else cookies[name] = value;
      }
    },
  };
}
