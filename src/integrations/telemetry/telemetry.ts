import type { Logger } from 'pino';
import type { Config } from '@/platform/config/config';
import type { Telemetry } from '@/platform/telemetry';

export async function createTelemetry(_config: Config, _log: Logger): Promise<Telemetry> {
  return { track() {}, metrics: async () => '', close: async () => {} };
}
