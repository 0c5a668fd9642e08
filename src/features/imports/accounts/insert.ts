import { randomBytes } from 'node:crypto';
import { sealMetadata } from '@/features/accounts/metadata';
import { MAX_COUNT } from '@/features/organizations/limits';
import { ensureOrganizations } from '@/features/organizations/organizations';
import type { Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Person, type Row, settle } from '../rows/row';

// A longer statement is a large object to V8, which keeps those until a full collection.
const STATEMENT_ROWS = 50;

let lastTick = 0;

/** Shaped like Prisma's CUIDs, and in order, so that an export lists people as the file did. */
function newIds(count: number): string[] {
  lastTick = Math.max(lastTick + 1, Date.now());
  const prefix = `c${lastTick.toString(36)}${randomBytes(6).toString('hex')}`;
  return Array.from({ length: count }, (_, index) => prefix + index.toString(36).padStart(4, '0'));
}

async function insertSome(
  services: Services,
  tenant: Tenant,
  people: Person[],
  ids: string[],
): Promise<void> {
  const { db, cipher, clock } = services;
  const rows = people.map((person, index) => ({
    id: ids[index],
    email: person.email && cipher.encrypt(person.email),
    email_hash: person.email && cipher.lookupHash(person.email),
    email_verified: person.emailVerified,
    phone: person.phone && cipher.encrypt(person.phone),
    phone_hash: person.phone && cipher.lookupHash(person.phone),
    phone_verified: person.phoneVerified,
    name: person.name,
    role: person.role ?? tenant.defaultRole,
    active: person.active,
    password_hash: person.passwordHash,
    password_temporary: person.passwordTemporary,
    metadata: sealMetadata(services, person.metadata),
    company_id: person.companyId,
    contact_id: person.contactId,
    secret: person.totpSecret && cipher.encrypt(person.totpSecret),
  }));
  const now = clock.now();
  await db.$executeRaw`
    WITH person AS (
      SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS person (
        id text, email text, email_hash text, email_verified boolean, phone text, phone_hash text,
        phone_verified boolean, name text, role text, active boolean, password_hash text,
        password_temporary boolean, metadata text, company_id text, contact_id text, secret text)
    ), account AS (
      INSERT INTO users (id, tenant_id, email, email_hash, email_verified, phone, phone_hash, phone_verified,
                         name, role, active, password_hash, password_imported, password_temporary, metadata,
                         company_id, contact_id, created_at)
      SELECT id, ${tenant.id}, email, email_hash, email_verified, phone, phone_hash, phone_verified,
             name, role, active, password_hash, password_hash IS NOT NULL, password_temporary, metadata,
             company_id, contact_id, ${now}
      FROM person
    )
    INSERT INTO totp_factors (user_id, tenant_id, secret, enrolled_at)
    SELECT id, ${tenant.id}, secret, ${now} FROM person WHERE secret IS NOT NULL`;
}

/** Bulk inserts, which spare each account the transaction, locks and audit event of `createAccount`. */
export async function insertAccounts(tx: Services, tenant: Tenant, people: Person[]): Promise<void> {
  const ids = newIds(people.length);
  for (let start = 0; start < people.length; start += STATEMENT_ROWS) {
    const end = start + STATEMENT_ROWS;
    await insertSome(tx, tenant, people.slice(start, end), ids.slice(start, end));
  }
  const data = ids.flatMap((userId, index) => {
    const { organizationId, role } = people[index]?.membership ?? {};
    return organizationId && role
      ? { tenantId: tenant.id, organizationId, userId, role, createdAt: tx.clock.now() }
      : [];
  });
  if (data.length > 0) await tx.db.membership.createMany({ data });
}

/** Finds or makes the organization that each new person names, and fails a row for which there is no room. */
export async function placeInOrganizations(tx: Services, tenantId: string, rows: Row[]): Promise<void> {
  const named = rows.flatMap(({ person }) => person?.membership?.externalId ?? []);
  if (named.length === 0) return;
  const { ids } = await ensureOrganizations(tx, {}, tenantId, named);
  for (const row of rows) {
    const membership = row.person?.membership;
    if (!membership) continue;
    membership.organizationId = ids.get(membership.externalId);
    if (!membership.organizationId)
      settle(row, 'failed', { code: 'tooManyOrganizations', values: { max: MAX_COUNT.organizations } });
  }
}

const FIRST_REFRESH = 1000;

const quadruplings = (count: number) =>
  count < FIRST_REFRESH ? -1 : Math.floor(Math.log2(count / FIRST_REFRESH) / 2);

/**
 * While the planner takes a tenant to be empty, any index that starts with the tenant looks as good as the
 * right one, and each batch and each sign-in reads all its accounts. Autovacuum may not notice for days.
 */
export async function refreshStatistics(
  { db }: Services,
  createdBefore: number,
  createdNow: number,
): Promise<void> {
  if (quadruplings(createdNow) > quadruplings(createdBefore))
    await db.$executeRaw`ANALYZE (SKIP_LOCKED) users (tenant_id)`;
}
