import type { Logger } from 'pino';
import { PostHog } from 'posthog-node';
import { SECOND } from '@/platform/clock';
import type { TelemetryEvent } from '@/platform/telemetry';

// Both are allow-lists, so that an event or detail added elsewhere stays at home until it is named here.
const SHARED_EVENTS = /^(portal_domain\.ott_\w+|LOGIN_\w+|LOGOUT|ACCOUNT_LOCKED|\w+_VERIFICATION_FAILED)$/;
const SHARED_DETAILS = ['reason', 'method', 'proofs', 'challengeType', 'step', 'domainId'];
const FLUSH_LIMIT = 5 * SECOND;

export interface Analytics {
  /** Only queues, in memory. */
  capture(event: TelemetryEvent): void;
  /** Sends what is queued, but does not wait long for a server that is away. */
  close(): Promise<void>;
}

export function createAnalytics({ key, host }: { key: string; host: string }, log: Logger): Analytics {
  const client = new PostHog(key, { host, disableGeoip: true });
  const warn = (err: unknown) => log.warn({ err }, 'events did not reach PostHog');
  client.on('error', warn);
  return {
    capture({ name, tenantId, userId, details }) {
      if (!SHARED_EVENTS.test(name)) return;
      const shared = Object.entries(details).filter(([detail]) => SHARED_DETAILS.includes(detail));
      client.capture({
        event: name,
        distinctId: userId ?? `tenant:${tenantId}`,
        properties: { ...Object.fromEntries(shared), tenantId, $process_person_profile: false },
      });
    },
    async close() {
      try {
        await client.shutdown(FLUSH_LIMIT);
      } catch (err) {
        warn(err);
      }
    },
  };
}
