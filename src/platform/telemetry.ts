export type EventDetails = Record<string, string | number | boolean | null | undefined | string[]>;

export interface TelemetryEvent {
  name: string;
  tenantId: string;
  userId?: string | null;
  details: EventDetails;
}

export interface Telemetry {
  /** Returns at once and never throws. */
  track(event: TelemetryEvent): void;
  /** In Prometheus's text format. */
  metrics(): Promise<string>;
  close(): Promise<void>;
}
