import type { Services } from '@/platform/services';
import type { TelemetryEvent } from '@/platform/telemetry';

export async function publishEvent(_tx: Services, _event: TelemetryEvent): Promise<void> {}
