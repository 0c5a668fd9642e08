import type { Server } from 'node:http';
import { writeEdgeSettings } from '@/platform/config/edge-settings';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { type Services, shareServices } from '@/platform/services';
import type { Listener } from './listener';

export async function startNext(services: Services, httpServer: Server, dev: boolean): Promise<Listener> {
  shareServices(services);
  writeEdgeSettings(services.config);
  Object.assign(process.env, {
    NODE_ENV: dev ? 'development' : 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    // Either would pin Auth.js to one host. Blank, not deleted, or Next would read it from .env again.
    AUTH_URL: '',
    NEXTAUTH_URL: '',
  });
  const { default: next } = await import('next');
  const app = next({ dev, dir: PACKAGE_ROOT, hostname: 'localhost', port: services.config.port, httpServer });
  await app.prepare();
  return app.getRequestHandler();
}
