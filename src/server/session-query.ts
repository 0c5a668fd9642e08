import type { IncomingMessage } from 'node:http';
import type { Services } from '@/platform/services';
import { handleTrpc } from '@/trpc/handler';
import { router } from '@/trpc/procedures';
import { getSession } from '@/trpc/routers/get-session';
import type { Reply } from './replies';

const sessionRouter = router({ auth: router({ getSession }) });

export function isSessionQuery({ method }: IncomingMessage, { pathname }: URL): boolean {
  return method === 'GET' && pathname === '/api/trpc/auth.getSession';
}

/** Apps ask this on every request, and Next's router would cost several times the check. It sets no cookie. */
export async function answerSessionQuery(
  services: Services,
  request: IncomingMessage,
  url: URL,
): Promise<Reply> {
  const headers = request.headers as Record<string, string>;
  const response = await handleTrpc(services, sessionRouter, new Request(url, { headers }));
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    body: await response.text(),
  };
}
