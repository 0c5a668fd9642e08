import { z } from 'zod';
import { identifierOf } from '@/features/accounts/contacts';
import { AUDIT_ACTIONS } from '@/features/audit/actions';
import { findOperatorsTenant } from '@/features/tenants/operators';
import type { AuditEvent, Tenant } from '@/platform/db/models';
import { type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import type { EventDetails } from '@/platform/telemetry';
import { identify } from '../people/identify';

const moment = z.union([
  z.date(),
  z.iso
    .datetime({ offset: true })
    .max(40)
    .transform((text) => new Date(text)),
]);

export const eventFilterInput = z
  .object({
    action: z.enum(AUDIT_ACTIONS),
    /** The email, phone or id of whom the event concerns. */
    person: z.string().trim().max(320),
    /** The same for an admin who acted, or else `operator` or `key:ID`. */
    actor: z.string().trim().max(320),
    from: moment,
    before: moment,
  })
  .partial();

export type EventFilter = z.output<typeof eventFilterInput>;

export interface LoggedEvent
  extends Pick<AuditEvent, 'action' | 'timestamp' | 'userId' | 'actor' | 'ipAddress' | 'userAgent'> {
  id: string;
  details: EventDetails;
  /** Where the address is, if that is known. */
  place?: string;
  /** Its place in the hash chain, or null while it waits to be sealed. */
  position: number | null;
  /** What the two people are called today. Null for none, or for one who was erased. */
  userLabel: string | null;
  actorLabel: string | null;
}

type Row = Omit<LoggedEvent, 'userLabel' | 'actorLabel'>;

/** Newest first. */
export async function listEvents(
  services: Services,
  tenant: Tenant,
  { action, person, actor, from, before, cursor, limit }: EventFilter & PageQuery,
): Promise<Page<LoggedEvent>> {
  const userId = person ? await idOf(services, tenant, 'person', person) : undefined;
  const actorName = actor ? await actorOf(services, tenant, actor) : undefined;
  const byOperators = actorName === 'operator';
  const { rows } = await services.pool.query<Row>(
    `SELECT id, action, timestamp, user_id AS "userId", actor, ip_address AS "ipAddress",
       user_agent AS "userAgent", details, position::float8
     FROM audit_events
     WHERE tenant_id = $1 AND ($2::text IS NULL OR action = $2) AND ($3::text IS NULL OR user_id = $3)
       AND ($4::text IS NULL OR actor = $4) AND ($5::timestamptz IS NULL OR timestamp >= $5)
       AND ($6::timestamptz IS NULL OR timestamp < $6)
       AND ($7::timestamptz IS NULL OR (timestamp, id) < ($7, $8::bigint))
       AND (NOT $10::boolean OR (actor >= 'operator' AND actor < 'operatos'))
     ORDER BY timestamp DESC, id DESC LIMIT $9`,
    [
      tenant.id,
      action,
      userId,
      byOperators ? null : actorName,
      from,
      before,
      cursor?.at,
      cursor?.id,
      limit + 1,
      byOperators,
    ],
  );
  return pageOf(await withLabels(services, tenant, rows), limit, ({ timestamp, id }) => ({
    at: timestamp,
    id,
  }));
}

/** An email or phone that nobody has gives an id that no event has. */
async function idOf(services: Services, tenant: Tenant, field: string, typed: string): Promise<string> {
  const id = await identify(services, tenant, typed);
  if (id === undefined) throw invalidField(field, 'admin.errors.notAnIdentifier');
  return id ?? '';
}

async function actorOf(services: Services, tenant: Tenant, typed: string): Promise<string> {
  if (/^(operator|(operator:)?(key|user|directory):\w+)$/i.test(typed)) return typed.toLowerCase();
  return `user:${await idOf(services, tenant, 'actor', typed)}`;
}

async function withLabels(services: Services, tenant: Tenant, rows: Row[]): Promise<LoggedEvent[]> {
  const actorId = ({ actor }: Row) => /^(?:operator:)?user:(.+)/.exec(actor ?? '')?.[1] ?? null;
  const ids = new Set(rows.flatMap((row) => [row.userId ?? [], actorId(row) ?? []].flat()));
  const operators =
    rows.some(({ actor }) => actor?.startsWith('operator:user:')) && (await findOperatorsTenant(services));
  const tenantId = { in: operators ? [tenant.id, operators.id] : [tenant.id] };
  const users = await services.db.user.findMany({ where: { tenantId, id: { in: [...ids] } } });
  const labels = new Map<string | null, string | null>(
    users.map((user) => [user.id, identifierOf(services, user)]),
  );
  return rows.map((row) => ({
    ...row,
    userLabel: labels.get(row.userId) ?? null,
    actorLabel: labels.get(actorId(row)) ?? null,
  }));
}
