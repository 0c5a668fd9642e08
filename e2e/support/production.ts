import { createHash, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect, type PeerCertificate } from 'node:tls';
import { freePort } from '@/platform/free-port';
import { startCaddy } from '@/testing/counterparts/caddy';
import { caddySetUp, deployFile } from '@/testing/harness/deploy-files';
import { type DnsServer, startDnsServer } from '@/testing/stand-ins/dns-server';
import { startExampleApp } from '@/testing/stand-ins/example-app';
import { type PostHogServer, startPostHogServer } from '@/testing/stand-ins/posthog-server';
import { startPebble } from './pebble';
import { launchPortico, type Portico } from './portico';

export const CANONICAL_HOST = 'login.portico.test';
export const VANITY_HOST = 'portal.acme.test';

/** All that docs/operators/deploy.md sets up, on loopback, with the example app behind forward auth on VANITY_HOST. */
export interface Production {
  portico: Portico;
  dns: DnsServer;
  posthog: PostHogServer;
  vanityUrl: string;
  /** Send every name to loopback, and trust this run's certificate authority. */
  chromiumArguments: string[];
  /** Shakes hands with Caddy, and fails unless the authority's root vouches for the name. */
  certificateOf(hostname: string): Promise<PeerCertificate>;
  stop(): Promise<void>;
}

function publicKeyHash(pem: string): string {
  const key = new X509Certificate(pem).publicKey.export({ type: 'spki', format: 'der' });
  return createHash('sha256').update(key).digest('base64');
}

export async function launchProduction(): Promise<Production> {
  const [dns, posthog, app] = await Promise.all([startDnsServer(), startPostHogServer(), startExampleApp()]);
  dns.set(CANONICAL_HOST, { A: ['127.0.0.1'] });
  const [httpPort, tlsPort] = await Promise.all([freePort(), freePort()]);
  const portico = await launchPortico({
    CANONICAL_URL: `https://${CANONICAL_HOST}:${tlsPort}`,
    DNS_SERVERS: dns.address,
    POSTHOG_KEY: posthog.key,
    POSTHOG_HOST: posthog.url,
  });
  const pebble = await startPebble({ dnsServer: dns.address, httpPort, tlsPort });
  const caddy = await startCaddy(deployFile('Caddyfile'), {
    ...caddySetUp({ hostname: VANITY_HOST, porticoPort: portico.services.config.port, appPort: app.port }),
    globalOptions: `http_port ${httpPort}\nhttps_port ${tlsPort}\n${pebble.caddyIssuer}`,
  });

  return {
    portico,
    dns,
    posthog,
    vanityUrl: `https://${VANITY_HOST}:${tlsPort}`,
    chromiumArguments: [
      '--no-proxy-server',
      '--host-resolver-rules=MAP * 127.0.0.1',
      `--ignore-certificate-errors-spki-list=${publicKeyHash(pebble.intermediate)}`,
    ],
    async certificateOf(servername) {
      const socket = connect({ host: '127.0.0.1', port: tlsPort, servername, ca: pebble.root });
      await once(socket, 'secureConnect');
      const certificate = socket.getPeerCertificate();
      socket.destroy();
      return certificate;
    },
    async stop() {
      await caddy.stop();
      await Promise.all([portico.stop(), pebble.stop(), app.stop()]);
      await Promise.all([dns.close(), posthog.close()]);
    },
  };
}
