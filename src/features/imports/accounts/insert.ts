import { randomBytes } from 'node:crypto';
import type { Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import type { Person } from '../rows/row';

/** Shaped like Prisma's CUIDs, and in order, so that an export lists people as the file did. */
function newIds(count: number): string[] {
  const prefix = `c${Date.now().toString(36)}${randomBytes(6).toString('hex')}`;
  return Array.from({ length: count }, (_, index) => prefix + index.toString(36).padStart(4, '0'));
}

/** One statement for a batch: row by row, or through `createMany`, an import takes many times as long. */
export async function insertAccounts(
  { db, cipher, clock }: Services,
  tenant: Tenant,
  people: Person[],
): Promise<void> {
  if (people.length === 0) return;
  const ids = newIds(people.length);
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
    secret: person.totpSecret && cipher.encrypt(person.totpSecret),
  }));
  const now = clock.now();
  await db.$executeRaw`
    WITH person AS (
      SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS person (
        id text, email text, email_hash text, email_verified boolean, phone text, phone_hash text,
        phone_verified boolean, name text, role text, active boolean, password_hash text, secret text)
    ), account AS (
      INSERT INTO users (id, tenant_id, email, email_hash, email_verified, phone, phone_hash, phone_verified,
                         name, role, active, password_hash, password_imported, created_at)
      SELECT id, ${tenant.id}, email, email_hash, email_verified, phone, phone_hash, phone_verified,
             name, role, active, password_hash, password_hash IS NOT NULL, ${now}
      FROM person
    )
    INSERT INTO totp_factors (user_id, tenant_id, secret, enrolled_at)
    SELECT id, ${tenant.id}, secret, ${now} FROM person WHERE secret IS NOT NULL`;
}
