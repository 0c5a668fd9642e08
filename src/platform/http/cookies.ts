import { stringifySetCookie } from 'cookie';

export const MAX_COOKIES_OF_A_NAME = 8;

export interface CookieKind {
  name: string;
  secure: boolean;
  path?: string;
  sameSite?: 'lax' | 'strict';
}

/** On HTTPS the `__Host-` prefix keeps a sibling subdomain from planting the cookie. */
export function hostCookie({ secure }: { secure: boolean }, name: string): CookieKind {
  return { name: secure ? `__Host-${name}` : name, secure };
}

/**
 * The first few values under one name. A browser sends a cookie of a parent domain or a longer path beside this
 * host's own, and does not say which is which. They are not decoded, since Portico's own need no encoding.
 */
export function cookieValues(cookieHeader: string, name: string): string[] {
  if (!cookieHeader.includes(name)) return [];
  return cookieHeader
    .split(';')
    .map((pair) => pair.trim())
    .filter((pair) => pair.startsWith(`${name}=`))
    .slice(0, MAX_COOKIES_OF_A_NAME)
    .map((pair) => pair.slice(name.length + 1));
}

/** Always HttpOnly and never with a Domain. */
export function setCookie(headers: Headers, kind: CookieKind, value: string, maxAge: number): void {
  const attributes = { path: '/', sameSite: 'lax', ...kind, httpOnly: true } as const;
  headers.append('set-cookie', stringifySetCookie({ ...attributes, value, maxAge }));
}

export function clearCookie(headers: Headers, kind: CookieKind): void {
  setCookie(headers, kind, '', 0);
}
