import { SECOND } from '@/platform/clock';
import { isLoopback } from '@/platform/hostname';
import { isOutboundError } from '@/platform/outbound/errors';
import { type OutboundReply, type OutboundRequest, sendOutbound } from '@/platform/outbound/send';
import { ProviderFailure } from './failure';
import type { ProviderServices } from './types';

const TIMEOUT = 10 * SECOND;
const MAX_REPLY_BYTES = 256 * 1024;

/** Every request to a provider goes through here. */
export async function askProvider(
  { config }: ProviderServices,
  url: string,
  { maxReplyBytes = MAX_REPLY_BYTES, ...request }: Omit<OutboundRequest, 'timeoutMs'>,
): Promise<OutboundReply> {
  if (!webUrl(url)) throw new ProviderFailure('blocked', url);
  // A few bytes more, of which a byte-order mark may take three, show whether the reply was cut off.
  const limits = { timeoutMs: TIMEOUT, maxReplyBytes: maxReplyBytes + 4 };
  const reply = await sendOutbound(config, url, { ...request, ...limits }).catch((error) => {
    throw isOutboundError(error) ? new ProviderFailure(error.failure, url) : error;
  });
  if (Buffer.byteLength(reply.text) > maxReplyBytes) throw new ProviderFailure('too_large', url);
  return reply;
}

export function unexpectedStatus(url: string, status: number): ProviderFailure {
  return new ProviderFailure('unexpected_reply', `HTTP ${status} ${url}`);
}

/** Whether a browser may be sent there to type a password. */
export function isSafeForSignIn(text: string): boolean {
  const url = webUrl(text);
  return url !== undefined && (url.protocol === 'https:' || isLoopback(url.hostname));
}

function webUrl(text: string): URL | undefined {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url?.username || url?.password ? undefined : url;
}
