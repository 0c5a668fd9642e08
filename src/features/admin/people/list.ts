import type { KycStatus, Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Page, type Place, pageOf } from '../paging';
import { identify } from './identify';
import { type PersonStatus, type PersonSummary, summarize } from './summary';

/** A common name matches much of a large tenant, and sorting all of that would take seconds. */
export const MAX_NAME_MATCHES = 1000;

export interface PeopleQuery {
  /** A whole email, phone or id, or the beginnings of a name's words. */
  search?: string;
  role?: string;
  status?: PersonStatus;
  kycStatus?: KycStatus;
  cursor?: Place;
  limit: number;
}

export interface PeoplePage extends Page<PersonSummary> {
  /** More names match than the list will show. */
  tooMany: boolean;
}

const STATUS_CONDITIONS: Record<PersonStatus, string> = {
  active: 'active AND password_hash IS NOT NULL',
  noPassword: 'active AND password_hash IS NULL',
  disabled: 'NOT active',
};

export async function listPeople(
  services: Services,
  tenant: Tenant,
  query: PeopleQuery,
): Promise<PeoplePage> {
  const { search, role, status, kycStatus, cursor, limit } = query;
  const id = search ? await identify(services, tenant, search) : undefined;
  if (id === null) return { items: [], nextCursor: null, tooMany: false };
  const name = id ? undefined : search || undefined;

  // PostgreSQL drops the conditions on absent values before it plans.
  const matching = `SELECT id, created_at FROM users
    WHERE tenant_id = $1 AND deleted_at IS NULL AND ${status ? STATUS_CONDITIONS[status] : 'true'}
      AND ($2::text IS NULL OR id = $2) AND ($3::text IS NULL OR name_words(name) @@ name_query($3))
      AND ($4::text IS NULL OR role = $4) AND ($5::kyc_status IS NULL OR kyc_status = $5)`;
  const page = `WHERE $6::timestamptz IS NULL OR (created_at, id) < ($6, $7::text)
    ORDER BY created_at DESC, id DESC LIMIT $8`;
  // Materialized, so that the planner reads the name index and does not hope for an early match.
  const text = name
    ? `WITH matching AS MATERIALIZED (${matching}), taken AS (SELECT * FROM matching LIMIT ${MAX_NAME_MATCHES})
       SELECT id, EXISTS (SELECT FROM matching OFFSET ${MAX_NAME_MATCHES}) AS "tooMany" FROM taken ${page}`
    : `SELECT id FROM (${matching}) matching ${page}`;
  const values = [tenant.id, id, name, role, kycStatus, cursor?.at, cursor?.id, limit + 1];
  const { rows } = await services.pool.query<{ id: string; tooMany?: boolean }>(text, values);

  const users = await services.db.user.findMany({ where: { id: { in: rows.map((row) => row.id) } } });
  const people = rows.flatMap((row) => users.filter((user) => user.id === row.id));
  const summaries = people.map((user) => summarize(services, user));
  const listed = pageOf(summaries, limit, (person) => ({ at: person.createdAt, id: person.id }));
  return { ...listed, tooMany: rows[0]?.tooMany ?? false };
}
