import { Webhook } from 'standardwebhooks';
import { epochOf, SECOND } from '@/platform/clock';
import type { WebhookEndpoint, WebhookProblem } from '@/platform/db/models';
import { isOutboundError } from '@/platform/outbound/errors';
import { sendOutbound } from '@/platform/outbound/send';
import type { Services } from '@/platform/services';
import { signingSecrets } from './secrets';

const TIMEOUT = 15 * SECOND;

export interface SendResult {
  startedAt: Date;
  milliseconds: number;
  httpStatus?: number;
  retryAfter?: string;
  problem?: WebhookProblem;
}

/** One signed attempt. The reply's body is never kept: it is the receiver's, and may hold anything. */
export async function send(
  services: Services,
  endpoint: WebhookEndpoint,
  { id, payload }: { id: string; payload: string },
): Promise<SendResult> {
  const { config, cipher, clock } = services;
  const startedAt = clock.now();
  const signatures = signingSecrets(services, endpoint).map((secret) =>
    new Webhook(secret).sign(id, startedAt, payload),
  );
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'Portico-Webhooks',
    'webhook-id': id,
    'webhook-timestamp': String(epochOf(startedAt)),
    'webhook-signature': signatures.join(' '),
  };
  const began = performance.now();
  const outcome = await sendOutbound(config, cipher.decrypt(endpoint.url), {
    method: 'POST',
    headers,
    body: payload,
    timeoutMs: TIMEOUT,
    maxReplyBytes: 1024,
  }).then(
    (reply) => ({ httpStatus: reply.status, retryAfter: reply.headers['retry-after']?.toString() }),
    (error) => (isOutboundError(error) ? { problem: error.failure } : Promise.reject(error)),
  );
  return { startedAt, milliseconds: Math.round(performance.now() - began), ...outcome };
}
