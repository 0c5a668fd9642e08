const PLAIN_HOST = /^([a-z0-9-]{1,63}(?:\.[a-z0-9-]{1,63}){0,20})\.?(?::\d{0,5})?$/i;
/** A URL parser would skip or decode these, or take them for the end of the host. */
const URL_SYNTAX = /[\s\p{Cc}/\\?#@%]/u;
const MAX_HOST_LENGTH = 1024;

/** Node reads a header as Latin-1, so a name that was sent in UTF-8 arrives as its bytes. */
function fromHeaderBytes(text: string): string {
  if (/[^\0-\xff]/.test(text)) return text;
  const decoded = new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));
  return decoded.includes('\ufffd') ? text : decoded;
}

function toPunycode(host: string): string {
  const text = fromHeaderBytes(host);
  if (URL_SYNTAX.test(text)) return '';
  try {
    return new URL(`https://${text}`).host;
  } catch {
    return '';
  }
}

/**
 * The one spelling of the name in a Host header: lower case, in punycode, without a final dot or a port.
 * It is an empty string for anything that is not a host name.
 */
export function hostnameOf(host: string): string {
  if (host.length > MAX_HOST_LENGTH) return '';
  const ascii = /\P{ASCII}/u.test(host) ? toPunycode(host) : host;
  return PLAIN_HOST.exec(ascii)?.[1]?.toLowerCase() ?? '';
}

/** An origin as a browser writes it, but without a final dot. Undefined for anything but HTTP and HTTPS. */
export function plainOriginOf(origin: string): string | undefined {
  const [, scheme, host = '', port = ''] = /^(https?):\/\/([^:]+)(:\d{1,5})?$/i.exec(origin) ?? [];
  const hostname = hostnameOf(host);
  const url = `${scheme}://${hostname}${port}`;
  return hostname && URL.canParse(url) ? new URL(url).origin : undefined;
}

/** Whether a URL's `hostname` means the machine that the browser is on. */
export function isLoopback(hostname: string): boolean {
  return /^(127\.0\.0\.1|\[::1\]|(.+\.)?localhost)$/.test(hostname);
}
