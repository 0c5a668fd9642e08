import { Counter, collectDefaultMetrics, Registry } from 'prom-client';
import type { TelemetryEvent } from '@/platform/telemetry';

const HANDOFF_FAILED = 'portal_domain.ott_failed';
const WATCHED_EVENTS = [
  'portal_domain.ott_issued',
  'portal_domain.ott_consumed',
  HANDOFF_FAILED,
  'LOGIN_SUCCESS',
  'LOGIN_FAILED',
  'ACCOUNT_LOCKED',
  'DOMAIN_DRIFTED',
];

export interface Metrics {
  count(event: TelemetryEvent): void;
  render(): Promise<string>;
}

/** One process's counts. No label names a tenant or a user, so the number of series is fixed. */
export function createMetrics(handoffFailures: readonly string[]): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const events = new Counter({
    name: 'portico_events_total',
    help: 'Audit events, by action.',
    labelNames: ['event'],
    registers: [registry],
  });
  const failures = new Counter({
    name: 'portico_handoff_failures_total',
    help: 'Refused handoffs to a vanity domain, by reason.',
    labelNames: ['reason'],
    registers: [registry],
  });
  // Prometheus sees no increase in a series that first appears at 1, and an alert would miss that event.
  for (const event of WATCHED_EVENTS) events.inc({ event }, 0);
  for (const reason of handoffFailures) failures.inc({ reason }, 0);

  return {
    count({ name, details }) {
      events.inc({ event: name });
      if (name === HANDOFF_FAILED) failures.inc({ reason: String(details.reason) });
    },
    render: () => registry.metrics(),
  };
}
