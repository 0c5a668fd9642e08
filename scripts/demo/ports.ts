import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Environment } from '@/platform/config/config';

export interface DemoPorts {
  portico: number;
  proxy: number;
  /** Set when the caller brings an app of their own. */
  app?: number;
}

function portNumber(variable: string, text: string): number {
  const port = Number(text);
  if (Number.isInteger(port) && port >= 1 && port <= 65_535) return port;
  throw new Error(`${variable} must be a port number from 1 to 65535, not "${text}".`);
}

/** Caddy cannot be left to say so: it shares a port with another Caddy without a word. */
async function requireFree(variable: string, port: number): Promise<void> {
  const probe = createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening').catch(({ code }) => {
    const problem = code === 'EADDRINUSE' ? 'is already in use' : `cannot be opened (${code})`;
    throw new Error(`Port ${port} ${problem}. Set ${variable} to another.`);
  });
  await once(probe.close(), 'close');
}

/** The app's port need not be free, since the app may be running already. */
export async function demoPorts({ PORT, DEMO_PROXY_PORT, DEMO_APP_PORT }: Environment): Promise<DemoPorts> {
  const portico = portNumber('PORT', PORT || '3000');
  const proxy = portNumber('DEMO_PROXY_PORT', DEMO_PROXY_PORT || '8000');
  const app = DEMO_APP_PORT ? portNumber('DEMO_APP_PORT', DEMO_APP_PORT) : undefined;
  if (new Set([portico, proxy, app]).size < 3) {
    throw new Error(`PORT (${portico}), DEMO_PROXY_PORT (${proxy}) and DEMO_APP_PORT must all differ.`);
  }
  await requireFree('PORT', portico);
  await requireFree('DEMO_PROXY_PORT', proxy);
  return { portico, proxy, app };
}
