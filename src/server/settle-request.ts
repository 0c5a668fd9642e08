import type { IncomingMessage } from 'node:http';
import { isIP, type Socket } from 'node:net';
import proxyAddr from 'proxy-addr';
import type { Config } from '@/platform/config/config';
import { ADDRESS_HEADER, PATH_HEADER, type Visitor, visitorFrom } from '@/platform/http/visitor';

/**
 * Decides a request's address, host and scheme once, and rewrites its headers to say so. Next passes a
 * client's own X-Forwarded-* headers through and hides the peer, so nothing behind this could tell.
 */
export function createRequestSettler({ trustedProxies, secure }: Config): (request: IncomingMessage) => void {
  const isTrusted = proxyAddr.compile(trustedProxies);
  // Parsing an address is slow, and a connection's peer never changes.
  const fromProxy = new WeakMap<Socket, boolean>();

  return (request) => {
    const { headers, socket } = request;
    const peer = socket.remoteAddress ?? '';
    if (!fromProxy.has(socket)) fromProxy.set(socket, isTrusted(peer, 0));
    const viaProxy = fromProxy.get(socket);
    const claimed = viaProxy
      ? proxyAddr(request, (hop, place) => place === 0 || isTrusted(hop, place))
      : peer;
    const address = (isIP(claimed) ? claimed : peer).replace(/^::ffff:(?=\d+\.)/, '');
    const forwardedHost =
      viaProxy &&
      String(headers['x-forwarded-host'] ?? '')
        .split(',')
        .at(-1)
        ?.trim();

    // Next obeys x-prerender-* from whoever knows a secret of the build, and a package's build is public.
    for (const name in headers) if (/^x-(portico|middleware|prerender)-/.test(name)) delete headers[name];
    if (!viaProxy) delete headers['x-forwarded-uri'];
    headers.host = forwardedHost || headers.host || '';
    headers['x-forwarded-host'] = headers.host;
    headers['x-forwarded-proto'] = secure ? 'https' : 'http';
    headers['x-forwarded-for'] = address;
    headers[ADDRESS_HEADER] = address;
    headers[PATH_HEADER] = withoutNextParameter(request.url ?? '/');
  };
}

/** For a request that has been settled. */
export function visitorOf(config: Config, { headers }: IncomingMessage): Visitor {
  return visitorFrom(config, { get: (name) => headers[name] as string | undefined });
}

/** Next's router adds `_rsc` last. Cut as text, because URLSearchParams would re-encode a deep link's query. */
function withoutNextParameter(url: string): string {
  return url.replace(/[?&]_rsc(=[^&]*)?$/, '');
}
