import { ACCOUNT_HEADER } from '@/platform/http/page-account';

/** Raised on the window when the server finds the browser signed in to another account than the page's. */
export const ACCOUNT_CHANGED = 'portico:account-changed';

/**
 * Every request from a page says which account `AppShell` drew it for, and what language it is in, so that the
 * server words its errors in that one.
 */
export async function pageFetch(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const headers = new Headers(init?.headers);
  const account = document.querySelector<HTMLElement>('[data-account]')?.dataset.account;
  headers.set('accept-language', document.documentElement.lang);
  if (account) headers.set(ACCOUNT_HEADER, account);
  const request = { ...init, headers };
  let response = await fetch(url, request);
  // Only a surge is answered so, and only then is the solver loaded.
  if (response.status === 428)
    response = await (await import('./proof-of-work')).resendWithProof(response, url, request);
  if (response.headers.has(ACCOUNT_HEADER)) window.dispatchEvent(new Event(ACCOUNT_CHANGED));
  return response;
}
