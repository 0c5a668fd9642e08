import { z } from 'zod';
import { newToken } from '@/platform/crypto/tokens';
import type { Person, PersonOnFile } from '../person';
import { withRetries } from '../service-call';
import { callWhmcs, isRefusal, type WhmcsFields } from './api';
import { encodeCustomFields, unescapeText } from './encoding';
import type { Whmcs } from './settings';

export interface WhmcsClient {
  id: string;
  /** `Active`, `Inactive` or `Closed`. */
  status: string;
  notes: string;
  person: PersonOnFile;
}

const id = z.union([z.number(), z.string().regex(/^\d+$/)]).transform(String);
const text = z.union([z.string(), z.number()]).transform(String).transform(unescapeText).catch('');
const clientReply = z.object({
  client: z.object({
    id,
    email: z.string().transform(unescapeText),
    status: text,
    notes: text,
    firstname: text,
    lastname: text,
    phonenumber: text,
    phonenumberformatted: text,
    address1: text,
    address2: text,
    city: text,
    state: text,
    postcode: text,
    country: text,
  }),
});
const usersReply = z.object({ users: z.array(z.object({ id, email: text })).default([]) });

export async function findClient(whmcs: Whmcs, email: string): Promise<WhmcsClient | undefined> {
  const reply = await withRetries(() => callWhmcs(whmcs, 'GetClientsDetails', { email }, clientReply)).catch(
    (error) => (isRefusal(error, /^Client Not Found/i) ? undefined : Promise.reject(error)),
  );
  // MySQL's comparison can take "josé@" for "jose@", who is someone else.
  if (reply?.client.email.trim().toLowerCase() !== email) return undefined;
  const {
    id,
    status,
    notes,
    firstname,
    lastname,
    phonenumber,
    phonenumberformatted,
    email: _,
    ...address
  } = reply.client;
  const phone = phonenumberformatted || phonenumber;
  return { id, status, notes, person: { firstName: firstname, lastName: lastname, phone, address } };
}

export function clientFields(
  { settings }: Whmcs,
  person: Person,
  salesforceAccountId: string | null,
): WhmcsFields {
  const { email, firstName, lastName, phone, address, dateOfBirth, gender } = person;
  const customfields = encodeCustomFields([
    [settings.dateOfBirthField, dateOfBirth],
    [settings.genderField, gender],
    [settings.salesforceAccountField, salesforceAccountId],
  ]);
  const complete = phone && address?.city && address.state && address.postcode && address.country;
  const skipvalidation = complete ? undefined : 'true';
  return {
    ...address,
    email,
    firstname: firstName,
    lastname: lastName,
    phonenumber: phone,
    customfields,
    skipvalidation,
  };
}

/** Not retried. The client's WHMCS password is random, since Portico is where they sign in. */
export async function addClient(whmcs: Whmcs, fields: WhmcsFields): Promise<string> {
  const add = async (owner: WhmcsFields) =>
    (
      await callWhmcs(
        whmcs,
        'AddClient',
        { ...fields, ...owner, noemail: 'true' },
        z.object({ clientid: id }),
      )
    ).clientid;
  try {
    return await add({ password2: newToken() });
  } catch (error) {
    // The address may have a WHMCS user without a client, such as a colleague on someone else's account.
    if (!isRefusal(error, /user already exists/i) || (await findClient(whmcs, fields.email ?? '')))
      throw error;
    const { users } = await withRetries(() =>
      callWhmcs(whmcs, 'GetUsers', { search: fields.email }, usersReply),
    );
    const owner = users.find((user) => user.email.toLowerCase() === fields.email);
    if (!owner) throw error;
    return add({ owner_user_id: owner.id });
  }
}

export async function updateClient(whmcs: Whmcs, clientid: string, fields: WhmcsFields): Promise<void> {
  await withRetries(() => callWhmcs(whmcs, 'UpdateClient', { ...fields, clientid }, z.unknown()));
}

/** Proves the address, the credentials and the right to read clients. It writes nothing. */
export async function checkWhmcs(whmcs: Whmcs): Promise<void> {
  await findClient(whmcs, 'connection-test@portico.invalid');
}
