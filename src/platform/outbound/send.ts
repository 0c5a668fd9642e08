import type { Dispatcher } from 'undici';
import type { Config } from '../config/config';
import { isOutboundError, OutboundError } from './errors';

const DEFAULT_MAX_REPLY_BYTES = 1024 * 1024;

export interface OutboundRequest {
  method: 'GET' | 'POST' | 'PATCH';
  headers?: Record<string, string>;
  body?: string;
  /** For the whole exchange, the reply's body included. */
  timeoutMs: number;
  /** A longer reply is cut off there. */
  maxReplyBytes?: number;
}

export interface OutboundReply {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  text: string;
}

const dispatchers = new WeakMap<Config, Promise<Dispatcher>>();

// Loaded on first use, so that an instance that calls nobody never holds the HTTP client.
function dispatcherFor(config: Config): Promise<Dispatcher> {
  const dispatcher =
    dispatchers.get(config) ??
    import('./dispatcher').then(({ createGuardedDispatcher }) =>
      createGuardedDispatcher(config.outboundAllowedNetworks),
    );
  dispatchers.set(config, dispatcher);
  return dispatcher;
}

/**
 * The only way to call a URL that a tenant supplied. Any status is returned, and a redirect is not followed.
 * Without a reply it throws an `OutboundError`.
 */
export async function sendOutbound(
  config: Config,
  url: URL | string,
  { method, headers, body, timeoutMs, maxReplyBytes = DEFAULT_MAX_REPLY_BYTES }: OutboundRequest,
): Promise<OutboundReply> {
  const dispatcher = await dispatcherFor(config);
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const { origin, pathname, search } = new URL(url);
    const reply = await dispatcher.request({
      origin,
      path: pathname + search,
      method,
      headers: { 'user-agent': 'Portico', ...headers },
      body,
      signal,
    });
    const text = await readUpTo(reply.body, maxReplyBytes);
    return { status: reply.statusCode, headers: reply.headers, text };
  } catch (error) {
    throw isOutboundError(error)
      ? error
      : new OutboundError(signal.aborted ? 'timeout' : 'unreachable', error);
  }
}

async function readUpTo(body: AsyncIterable<Buffer>, maxBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= maxBytes) break;
  }
  return new TextDecoder().decode(Buffer.concat(chunks).subarray(0, maxBytes));
}
