import { storeSettings } from '@/journeys/get-started/integrations/store';
import type { Environment } from '@/platform/config/config';
import type { Services } from '@/platform/services';
import { type DnsServer, startDnsServer } from '../stand-ins/dns-server';
import { startPostHogServer } from '../stand-ins/posthog-server';
import { TestSalesforce } from '../stand-ins/salesforce-server';
import { startSmtpServer, type TestSmtpServer } from '../stand-ins/smtp-server';
import { startTwilioServer, type TestTwilioServer } from '../stand-ins/twilio-server';
import { TestWhmcs } from '../stand-ins/whmcs-server';
import { type Relay, startRelay } from './relay';

/** A stand-in for every service that Portico calls, each behind a network that can fail. */
export interface OutsideWorld {
  environment: Environment;
  relays: Record<'smtp' | 'twilio' | 'posthog' | 'whmcs' | 'salesforce', Relay>;
  smtp: TestSmtpServer;
  twilio: TestTwilioServer;
  dns: DnsServer;
  /** Gives a tenant the WHMCS and the Salesforce. */
  connect(services: Services, tenantId: string, timeoutSeconds: number): Promise<void>;
  close(): Promise<void>;
}

export async function startOutsideWorld(): Promise<OutsideWorld> {
  const servers = await Promise.all([
    startSmtpServer(),
    startTwilioServer(),
    startPostHogServer(),
    TestWhmcs.start(),
    TestSalesforce.start(),
    startDnsServer(),
  ]);
  const [smtp, twilio, posthog, whmcs, salesforce, dns] = servers;
  const relays = {
    smtp: await startRelay(smtp.url),
    twilio: await startRelay(String(twilio.environment.TWILIO_API_URL)),
    posthog: await startRelay(posthog.url),
    whmcs: await startRelay(whmcs.settings.url),
    salesforce: await startRelay(salesforce.settings.url),
  };
  salesforce.instanceUrl = relays.salesforce.url;

  return {
    relays,
    smtp,
    twilio,
    dns,
    environment: {
      ...twilio.environment,
      TWILIO_API_URL: relays.twilio.url,
      SMTP_URL: relays.smtp.url,
      POSTHOG_KEY: posthog.key,
      POSTHOG_HOST: relays.posthog.url,
      DNS_SERVERS: dns.address,
      OUTBOUND_ALLOWED_NETWORKS: 'loopback',
    },
    async connect(services, tenantId, timeoutSeconds) {
      for (const kind of ['whmcs', 'salesforce'] as const) {
        const { settings } = { whmcs, salesforce }[kind];
        await storeSettings(services, tenantId, kind, { ...settings, url: relays[kind].url, timeoutSeconds });
      }
    },
    async close() {
      await Promise.all([...Object.values(relays), ...servers].map((each) => each.close()));
    },
  };
}
