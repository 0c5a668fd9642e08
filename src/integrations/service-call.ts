import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import { SECOND } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { isOutboundError } from '@/platform/outbound/errors';
import { type OutboundRequest, sendOutbound } from '@/platform/outbound/send';
import { isServiceError, ServiceError, type ServiceName } from './service-error';

const RETRY_PAUSES = [100, 400];

export const timeoutSecondsInput: z.ZodDefault<z.ZodNumber> = z.number().min(1).max(30).default(10);

/** One tenant's way to one service. */
export interface Connection<Settings> {
  config: Config;
  settings: Settings;
}

/** `body` is undefined unless the reply is JSON. */
export async function exchangeJson(
  service: ServiceName,
  { config, settings }: Connection<{ timeoutSeconds: number }>,
  url: string,
  request: Omit<OutboundRequest, 'timeoutMs'>,
): Promise<{ status: number; body: unknown }> {
  const timeoutMs = Math.round(settings.timeoutSeconds * SECOND);
  const { status, text } = await sendOutbound(config, url, { ...request, timeoutMs }).catch((error) => {
    throw isOutboundError(error) ? new ServiceError(service, error.failure, '', error.cause) : error;
  });
  try {
    return { status, body: JSON.parse(text) };
  } catch {
    return { status, body: undefined };
  }
}

export function formRequest(fields: Record<string, string | undefined>): Omit<OutboundRequest, 'timeoutMs'> {
  const present = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return { method: 'POST', headers, body: String(new URLSearchParams(present)) };
}

/** For a reply that carries no error of the service's own. */
export function failureOfStatus(service: ServiceName, status: number): ServiceError {
  return new ServiceError(service, status >= 500 || status === 429 ? 'busy' : 'unexpected', `HTTP ${status}`);
}

export function parseReply<Reply>(service: ServiceName, schema: z.ZodType<Reply>, body: unknown): Reply {
  const { success, data } = schema.safeParse(body);
  if (!success) throw new ServiceError(service, 'unexpected');
  return data;
}

/** Only for calls that are safe to repeat. A timeout is not retried: the person has waited long enough. */
export async function withRetries<Result>(
  call: () => Promise<Result>,
  isPassing: (error: unknown) => boolean = (error) => isServiceError(error, 'unreachable', 'busy'),
): Promise<Result> {
  for (const milliseconds of RETRY_PAUSES) {
    try {
      return await call();
    } catch (error) {
      if (!isPassing(error)) throw error;
      await pause(milliseconds);
    }
  }
  return call();
}
