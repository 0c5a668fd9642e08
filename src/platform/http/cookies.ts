import { stringifySetCookie } from 'cookie';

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

/** Always HttpOnly and never with a Domain. */
export function setCookie(headers: Headers, kind: CookieKind, value: string, maxAge: number): void {
  const attributes = { path: '/', sameSite: 'lax', ...kind, httpOnly: true } as const;
  headers.append('set-cookie', stringifySetCookie({ ...attributes, value, maxAge }));
}

export function clearCookie(headers: Headers, kind: CookieKind): void {
  setCookie(headers, kind, '', 0);
}
