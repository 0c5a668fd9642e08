import type { Logger } from 'pino';
import type { Config } from '@/platform/config/config';
import type { Telemetry } from '@/platform/telemetry';

/** Each library is loaded only if it is configured, which keeps an idle server small. */
export async function createTelemetry(
  config: Config,
  log: Logger,
  handoffFailures: readonly string[],
): Promise<Telemetry> {
  const analytics = config.posthog && (await import('./posthog')).createAnalytics(config.posthog, log);
  const metrics = config.metricsToken
    ? (await import('./metrics')).createMetrics(handoffFailures)
    : undefined;
  return {
    track(event) {
      try {
        metrics?.count(event);
        analytics?.capture(event);
      } catch (err) {
        log.warn({ err, event: event.name }, 'an event was not tracked');
      }
    },
    metrics: async () => metrics?.render() ?? '',
    close: async () => analytics?.close(),
  };
}
