import { type Account, getAccount, keyOf, lockAccount, lockAdmins } from '@/features/accounts/accounts';
import { contactsOf, emailOf, parseContact, shareContacts } from '@/features/accounts/contacts';
import { recordEvent } from '@/features/audit/record';
import type { Change } from '@/features/credentials/changes';
import { changeCredentials } from '@/features/credentials/door';
import { hashNewPassword } from '@/features/factors/password/rules';
import { lockRoles } from '@/features/tenants/roles';
import { inTransaction } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { type Admin, authorityOf } from '../admin';
import { changeRole, disablePerson, enablePerson } from './access';
import type { NewPerson } from './create';
import { updateDetails } from './details';
import { type PersonSummary, summarize } from './summary';

/** What is left out stays, and null clears. */
export type PersonChanges = Omit<NewPerson, 'passwordHash' | 'locale'>;

/** Makes all the changes or none. A value that the account already has is no change, and needs no right. */
export async function changePerson(
  services: Services,
  admin: Admin,
  userId: string,
  changes: PersonChanges,
): Promise<PersonSummary> {
  const { role, active, password } = changes;
  const key = { tenantId: admin.tenant.id, userId };
  const read = await getAccount(services, key);
  const owner = {
    tenant: read.tenant,
    email: changes.email ?? emailOf(services, read),
    name: changes.name ?? read.name,
  };
  const hash = password && (await hashNewPassword(services, password, owner));

  return inTransaction(services, async (tx) => {
    // The locks that the steps below take ahead of the account's, in their order.
    if (role) await lockRoles(tx, key.tenantId);
    if (role || active === false) await lockAdmins(tx, key.tenantId);
    await shareContacts(tx, key.tenantId);
    await lockAccount(tx, key);
    let account = await getAccount(tx, key);

    // Ahead of the role, so that an admin's credentials are judged as an admin's.
    for (const change of contactChanges(tx, account, changes))
      account = await apply(tx, admin, account, change);
    if (hash) account = await apply(tx, admin, account, { kind: 'password', hash });
    await updateDetails(tx, admin, account, changes);
    if (role && role !== account.role) await changeRole(tx, admin, account, { role });
    if (active === false || (active && !account.active)) {
      await (active ? enablePerson : disablePerson)(tx, admin, await getAccount(tx, key));
    }
    return summarize(tx, await getAccount(tx, key));
  });
}

function contactChanges(services: Services, account: Account, typed: PersonChanges): Change[] {
  const changes: Change[] = [];
  for (const kind of ['email', 'phone'] as const) {
    const [value, verified] = [typed[kind], typed[`${kind}Verified`]];
    const held = contactsOf(services, account).find((contact) => contact.kind === kind);
    const contact = value === undefined ? held : value && parseContact(account.tenant, { [kind]: value });
    if (!contact) {
      if (verified) throw invalidField(`${kind}Verified`, 'admin.errors.nothingToVerify');
      if (held) changes.push({ kind: 'removeContact', which: kind });
    } else if (contact.value !== held?.value || (verified && !account[`${kind}Verified`])) {
      // Ahead of a removal, so that an email can take the place of an only phone.
      changes.unshift({ kind: 'contact', contact, verified: verified ?? false });
    } else if (verified === false && account[`${kind}Verified`]) {
      changes.push({ kind: 'doubtContact', which: kind });
    }
  }
  return changes;
}

async function apply(tx: Services, admin: Admin, before: Account, change: Change): Promise<Account> {
  const { account } = await changeCredentials(tx, authorityOf(admin), before, change);
  // The door records a new contact, and not that someone vouched for the same one.
  const fields = (['email', 'phone'] as const)
    .filter((kind) => account[`${kind}Hash`] === before[`${kind}Hash`])
    .map((kind) => `${kind}Verified` as const)
    .filter((field) => account[field] !== before[field]);
  if (fields.length > 0) await recordEvent(tx, admin.origin, 'ACCOUNT_UPDATED', keyOf(account), { fields });
  return account;
}
