import type { z } from 'zod';
import { findByContact } from '@/features/accounts/contacts';
import { countryCodeOf } from '@/features/accounts/countries';
import { normalizePhone } from '@/features/accounts/phone';
import type { PersonOnFile } from '@/integrations/person';
import type { Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { clientOfMailbox } from './by-mailbox';
import { barrierTo, needsSupport, unlinkedPersonAccounts } from './external-links';
import { integrationsOf } from './integrations/store';
import { addressInput, nameInput } from './person-inputs';
import type { Prefill } from './replies';
import { findUnfinished, noteTurnedAway } from './sign-up/progress';
import { wasMadeBy } from './sign-up/whmcs-client';
import type { Standing } from './verified-sessions';

/** Asks Portico, then WHMCS, then Salesforce. A service that does not answer is an error, never a "no". */
export async function lookUpStanding(services: Services, tenant: Tenant, email: string): Promise<Standing> {
  const user = await findByContact(services, tenant.id, { kind: 'email', value: email });
  if (user) return { accountStatus: 'portal_exists', userId: user.id, prefill: { email } };

  const { whmcs, salesforce } = await integrationsOf(services, tenant.id);
  const client = whmcs && (await clientOfMailbox(whmcs, email));
  const barrier = client && (await barrierTo(services, tenant.id, client));
  if (barrier) {
    await noteTurnedAway(services, tenant.id, email, { kind: barrier, clientId: client.id });
    throw needsSupport(barrier);
  }
  // A client left over from this person's own stopped sign-up does not make them an existing customer.
  if (client && !wasMadeBy(client, await findUnfinished(services, tenant.id, email))) {
    return { accountStatus: 'whmcs_unmapped', prefill: prefillFrom(tenant, email, client.person) };
  }
  const [account] = salesforce ? await unlinkedPersonAccounts(services, tenant.id, salesforce, email) : [];
  if (account) return { accountStatus: 'sf_unmapped', prefill: prefillFrom(tenant, email, account.person) };
  return { accountStatus: 'new_customer', prefill: { email } };
}

/** Keeps only what sign-up would accept, so that an old record's flaw never blocks its owner. */
function prefillFrom(
  tenant: Tenant,
  email: string,
  { firstName, lastName, phone, address }: PersonOnFile,
): Prefill {
  const ifValid = <Value>(schema: z.ZodType<Value>, value: unknown) => schema.safeParse(value).data;
  return {
    email,
    firstName: ifValid(nameInput, firstName),
    lastName: ifValid(nameInput, lastName),
    phone: normalizePhone(phone ?? '', tenant.phoneRegion),
    address: ifValid(addressInput, { ...address, country: countryCodeOf(address.country ?? '') }),
  };
}
