import type { IncomingMessage } from 'node:http';
import { AppError } from '@/platform/errors';
import { MAX_BODY_BYTES } from '@/platform/http/request-body';

/** Next takes in all that is posted to a page before it answers. Routes under `/api/` set their own limits. */
export function assertPageBodyFits({ url, headers }: IncomingMessage): void {
  if (!url?.startsWith('/api/') && Number(headers['content-length']) > MAX_BODY_BYTES) {
    throw new AppError('PAYLOAD_TOO_LARGE');
  }
}
