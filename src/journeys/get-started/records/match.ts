import { accountNaming, accountWithId, isSameId, type PersonAccount } from '@/integrations/salesforce/people';
import { getClient, type WhmcsClient } from '@/integrations/whmcs/clients';
import type { Services } from '@/platform/services';
import { clientOfMailbox } from '../by-mailbox';
import { barrierTo, externalIdsOf, unlinkedPersonAccounts } from '../external-links';
import type { Integrations } from '../integrations/store';
import type { Conflict } from './conflict';

/** A person's records in the two services. */
export interface Records {
  client?: WhmcsClient;
  account?: PersonAccount;
}

export type Match = Records & { conflict?: Conflict };

export interface Seeker {
  tenantId: string;
  /** Null until they have an account. */
  userId: string | null;
  email: string;
}

/**
 * Finds the records of a proved email, and writes nothing. Owning one address proves no other, so a link that
 * leads away from it is a conflict: it is neither followed nor replaced.
 */
export async function matchRecords(
  services: Services,
  { whmcs, salesforce }: Integrations,
  seeker: Seeker,
): Promise<Match> {
  const { tenantId, userId, email } = seeker;
  const linked = userId ? await externalIdsOf(services, { tenantId, userId }) : undefined;
  const client =
    whmcs &&
    (await (linked?.whmcsClientId ? getClient(whmcs, linked.whmcsClientId) : clientOfMailbox(whmcs, email)));
  const clientId = client?.id;
  const barrier = client && !linked?.whmcsClientId && (await barrierTo(services, tenantId, client));
  if (barrier) return { conflict: { kind: barrier, clientId } };
  if (!salesforce) return { client };

  const accounts = linked?.salesforceAccountId
    ? [(await accountWithId(salesforce, linked.salesforceAccountId)) ?? []].flat()
    : await unlinkedPersonAccounts(services, tenantId, salesforce, email);
  const named = client?.salesforceAccountId;
  const paired = accounts.find(({ accountId, whmcsClientId }) =>
    named ? isSameId(accountId, named) : clientId && whmcsClientId === clientId,
  );
  const elsewhere = clientId && !paired && (named ?? (await accountNaming(salesforce, clientId)));
  if (elsewhere) return { conflict: { kind: 'other_account', clientId, accountId: elsewhere } };

  const account = paired ?? accounts.find(({ whmcsClientId }) => whmcs && whmcsClientId) ?? accounts[0];
  if (!account) return { client };
  const { accountId, whmcsClientId } = account;
  if (whmcs && whmcsClientId && whmcsClientId !== clientId) {
    return { conflict: { kind: 'other_client', clientId: whmcsClientId, accountId } };
  }
  if (await namesOtherUser(services, seeker, account)) {
    return { conflict: { kind: 'other_user', clientId, accountId } };
  }
  return { client, account };
}

/** The ID of an account that this tenant has erased is Portico's own leftover, and names nobody. */
export async function namesOtherUser(
  { db }: Services,
  { tenantId, userId }: Pick<Seeker, 'tenantId' | 'userId'>,
  { portalUserId: id }: PersonAccount,
): Promise<boolean> {
  if (!id || id === userId) return false;
  return !(await db.user.count({ where: { tenantId, id, deletedAt: { not: null } } }));
}
