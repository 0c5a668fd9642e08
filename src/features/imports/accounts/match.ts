import type { Contact } from '@/features/accounts/contacts';
import type { User } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Person, type Row, refusePhone, settle } from '../rows/row';

type Holder = Pick<User, 'id' | 'name' | 'role' | 'active' | 'passwordHash' | 'passwordImported'> & {
  hash: string;
  hasTotp: boolean;
};

/** The accounts that have these emails or phones, under any field key. */
async function findHolders(
  { db, cipher }: Services,
  tenantId: string,
  kind: Contact['kind'],
  rows: Row[],
): Promise<Map<string | undefined, Holder>> {
  const contacts = rows.flatMap(({ person }) => person?.[kind] ?? []);
  const byHash = new Map(
    contacts.flatMap((value) => cipher.lookupHashes(value).map((hash) => [hash, value])),
  );
  if (byHash.size === 0) return new Map();
  const holders = await db.$queryRawUnsafe<Holder[]>(
    `SELECT ${kind}_hash AS hash, id, name, role, active,
            password_hash AS "passwordHash", password_imported AS "passwordImported",
            (SELECT secret FROM totp_factors WHERE user_id = users.id) IS NOT NULL AS "hasTotp"
     FROM users WHERE tenant_id = $1 AND ${kind}_hash = ANY($2::text[])`,
    tenantId,
    [...byHash.keys()],
  );
  return new Map(holders.map((holder) => [byHash.get(holder.hash), holder]));
}

/** The columns in which the file says something that the account does not. */
function differences(person: Person, account: Holder, phoneHolder: Holder | undefined): string[] {
  // Once someone has signed in, their hash is ours and cannot be compared.
  const comparable = account.passwordImported || !account.passwordHash;
  const differs = {
    phone: person.phone && phoneHolder?.id !== account.id,
    name: person.name && person.name !== account.name,
    role: person.role && person.role !== account.role,
    active: !person.active && account.active,
    password_hash: person.passwordHash && comparable && person.passwordHash !== account.passwordHash,
    totp_secret: person.totpSecret && !account.hasTotp,
  };
  return Object.entries(differs).flatMap(([column, different]) => (different ? column : []));
}

/** Settles the rows of people who are here already. Their accounts are never changed. */
export async function matchAccounts(services: Services, tenantId: string, rows: Row[]): Promise<void> {
  const byEmail = await findHolders(services, tenantId, 'email', rows);
  const byPhone = await findHolders(services, tenantId, 'phone', rows);
  for (const row of rows) {
    const { person } = row;
    if (!person) continue;
    const phoneHolder = byPhone.get(person.phone);
    const account = person.email ? byEmail.get(person.email) : phoneHolder;
    if (account) {
      const columns = differences(person, account, phoneHolder).join(', ');
      if (columns) settle(row, 'existing', { code: 'differs', values: { columns } });
      else settle(row, 'existing');
    } else if (phoneHolder) refusePhone(row, { code: 'phoneTaken' });
  }
}
