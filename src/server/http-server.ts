import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { MINUTE, SECOND } from '@/platform/clock';
import type { Config } from '@/platform/config/config';
import { SetupError } from '@/platform/errors';
import type { Listener } from './listener';

const DRAIN_LIMIT = 20 * SECOND;

export interface HttpServer {
  server: Server;
  /** Requests that came before this call have been waiting for it. */
  serve(listener: Listener): void;
  /** Takes no new connections, and lets the requests under way finish. */
  drain(): Promise<void>;
}

/** Takes the port first, so that a busy one is reported before anything else starts. */
export async function listen({ port, listenAddress }: Config): Promise<HttpServer> {
  let serve: (listener: Listener) => void = () => {};
  const ready = new Promise<Listener>((resolve) => {
    serve = resolve;
  });
  const open = new Set<ServerResponse>();
  // Longer than a proxy's own idle limit, so that it never sends on a connection being closed here.
  const server = createServer({ keepAliveTimeout: 2 * MINUTE + 5 * SECOND }, async (request, response) => {
    response.shouldKeepAlive &&= server.listening;
    open.add(response);
    response.on('close', () => open.delete(response));
    await (await ready)(request, response);
  });

  await once(server.listen(port, listenAddress), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause =
      code === 'EADDRINUSE' ? 'is already in use' : `cannot be opened on ${listenAddress} (${code})`;
    throw new SetupError(`Port ${port} ${cause}. Free it, or set PORT to another.`);
  });

  async function drain(): Promise<void> {
    for (const response of open) response.shouldKeepAlive = false;
    const sweep = setInterval(() => server.closeIdleConnections(), 100);
    const limit = setTimeout(() => server.closeAllConnections(), DRAIN_LIMIT);
    await once(server.close(), 'close');
    clearInterval(sweep);
    clearTimeout(limit);
  }

  return { server, serve, drain };
}
