import { recordEvent } from '@/features/audit/record';
import { placeName } from '@/features/devices/places';
import type { Cell, CsvTable } from '@/platform/csv/write';
import type { ListPlace } from '@/platform/db/paging';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';
import { type EventFilter, type LoggedEvent, listEvents } from './events';

const PAGE_SIZE = 1000;

const COLUMNS: Record<string, (event: LoggedEvent) => Cell> = {
  id: (event) => event.id,
  timestamp: (event) => event.timestamp,
  action: (event) => event.action,
  user_id: (event) => event.userId,
  user: (event) => event.userLabel,
  actor: (event) => event.actor,
  actor_user: (event) => event.actorLabel,
  ip_address: (event) => event.ipAddress,
  user_agent: (event) => event.userAgent,
  details: (event) => JSON.stringify(event.details),
  position: (event) => event.position,
};

/** The first page is read at once, so that a bad filter is refused before the download starts. */
export async function exportEvents(
  services: Services,
  { tenant, origin }: Admin,
  filter: EventFilter,
): Promise<CsvTable> {
  const read = (cursor?: ListPlace) => listEvents(services, tenant, { ...filter, cursor, limit: PAGE_SIZE });
  let page = await read();
  await recordEvent(
    services,
    origin,
    'AUDIT_EXPORTED',
    { tenantId: tenant.id },
    { filters: Object.keys(filter) },
  );

  const place = (event: LoggedEvent) => placeName(services, event.ipAddress, 'en') ?? null;
  const columns = services.config.geoipDatabase ? { ...COLUMNS, place } : COLUMNS;

  async function* pages(): AsyncGenerator<Cell[][]> {
    for (;;) {
      yield page.items.map((event) => Object.values(columns).map((cell) => cell(event)));
      const last = page.items.at(-1);
      if (!last || !page.nextCursor) return;
      page = await read({ at: last.timestamp, id: last.id });
    }
  }
  return { header: Object.keys(columns), pages: pages() };
}
