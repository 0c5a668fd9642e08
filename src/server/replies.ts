import type { IncomingMessage, ServerResponse } from 'node:http';
import superjson from 'superjson';
import type { Locale } from '@/messages/locales';
import { describeError } from '@/platform/error-replies';
import { type AppError, HTTP_STATUS } from '@/platform/errors';
import { Refusal, shapeOf } from '@/trpc/errors';

export interface Reply {
  status: number;
  headers?: Record<string, string | string[]>;
  body?: string;
}

export function json(status: number, value: unknown, headers?: Reply['headers']): Reply {
  return { status, headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(value) };
}

export function refusal(error: AppError, locale: Locale): Reply {
  const reply = describeError(error, locale);
  const wait = reply.retryAfterSeconds;
  return json(HTTP_STATUS[reply.code], reply, wait ? { 'retry-after': String(wait) } : undefined);
}

/** The same in the shape that a tRPC client reads. */
export function procedureRefusal(error: AppError, locale: Locale): Reply {
  const shape = shapeOf(new Refusal(error, locale), undefined);
  return { ...refusal(error, locale), body: JSON.stringify({ error: superjson.serialize(shape) }) };
}

export function takesGzip({ headers }: IncomingMessage): boolean {
  const named = /(?:^|,)\s*gzip\s*(?:;\s*q=([\d.]+)\s*)?(?:,|$)/i.exec(headers['accept-encoding'] ?? '');
  return named !== null && Number(named[1] ?? 1) > 0;
}

export function send(response: ServerResponse, { status, headers, body = '' }: Reply): void {
  response.writeHead(status, {
    'cache-control': 'no-store',
    ...(status !== 204 && { 'content-length': Buffer.byteLength(body) }),
    ...headers,
  });
  response.end(body);
}
