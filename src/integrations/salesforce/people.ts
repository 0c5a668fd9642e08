import { z } from 'zod';
import type { Edits, Person, PersonOnFile } from '../person';
import { isServiceError, ServiceError } from '../service-error';
import { createRecord, fit, query, recordId, soqlString, updateRecord } from './api';
import type { Salesforce } from './settings';

export interface PersonAccount {
  accountId: string;
  contactId: string;
  email: string;
  /** These two are from the mapped fields. */
  whmcsClientId?: string;
  portalUserId?: string;
  person: PersonOnFile;
}

const text = z.string().nullish();
const accountRow = z.looseObject({
  Id: recordId,
  /** A business account has none. */
  PersonContactId: recordId.nullish(),
  PersonEmail: text,
  FirstName: text,
  LastName: text,
  Phone: text,
  PersonMailingStreet: text,
  PersonMailingCity: text,
  PersonMailingState: text,
  PersonMailingPostalCode: text,
  PersonMailingCountry: text,
});

export const ACCOUNT_FIELDS: string[] = accountRow.keyof().options;

/** Salesforce writes one ID with 15 characters or with 18. */
export function isSameId(one: string, other: string): boolean {
  return one === other || one === other.slice(0, 15) || other === one.slice(0, 15);
}

const isInvalidField = (error: unknown) =>
  isServiceError(error, 'rejected') && /^INVALID_FIELD\b/.test(error.detail);

/** The first of these queries whose fields the org has. */
async function firstValid<Row>(
  salesforce: Salesforce,
  [soql = '', ...others]: string[],
  row: z.ZodType<Row>,
): Promise<Row[]> {
  return query(salesforce, soql, row).catch((error) =>
    others.length && isInvalidField(error) ? firstValid(salesforce, others, row) : Promise.reject(error),
  );
}

/** The link fields are mapped by default, and one that the org lacks holds no link. */
async function select(salesforce: Salesforce, condition: string): Promise<PersonAccount[]> {
  const { whmcsClientField, portalUserField } = salesforce.settings;
  const queries = [[whmcsClientField, portalUserField], [whmcsClientField], [portalUserField], []].map(
    (links) => {
      const fields = new Set([...ACCOUNT_FIELDS, ...links.filter(Boolean)]);
      return `SELECT ${[...fields]} FROM Account WHERE ${condition} ORDER BY CreatedDate LIMIT 20`;
    },
  );
  const rows = await firstValid(salesforce, [...new Set(queries)], accountRow);
  return rows.flatMap((row) => personAccountOf(salesforce, row) ?? []);
}

/** Oldest first. */
export async function findPersonAccounts(salesforce: Salesforce, email: string): Promise<PersonAccount[]> {
  const accounts = await select(salesforce, `PersonEmail = ${soqlString(email)}`);
  return accounts.filter((account) => account.email === email);
}

export async function accountWithId(salesforce: Salesforce, id: string): Promise<PersonAccount | undefined> {
  return recordId.safeParse(id).success ? (await select(salesforce, `Id = ${soqlString(id)}`))[0] : undefined;
}

/** The ID of an account that is linked to this WHMCS client. The field may hold text or a number. */
export async function accountNaming(salesforce: Salesforce, clientId: string): Promise<string | undefined> {
  const { whmcsClientField } = salesforce.settings;
  if (!whmcsClientField) return undefined;
  const queries = [soqlString(clientId), Number(clientId)].map(
    (value) => `SELECT Id FROM Account WHERE ${whmcsClientField} = ${value} ORDER BY CreatedDate LIMIT 1`,
  );
  const [row] = await firstValid(salesforce, queries, z.object({ Id: recordId })).catch((error) =>
    isInvalidField(error) ? [] : Promise.reject(error),
  );
  return row?.Id;
}

export async function createPersonAccount(
  salesforce: Salesforce,
  key: string,
  person: Person,
): Promise<PersonAccount> {
  const id = await createRecord(salesforce, 'Account', key, {
    RecordTypeId: salesforce.settings.personRecordType || undefined,
    PersonEmail: person.email,
    ...nameAndPhone(person),
  });
  const account = await accountWithId(salesforce, id);
  if (!account) throw new ServiceError('salesforce', 'unexpected', 'The new account cannot be read');
  return account;
}

function nameAndPhone({ firstName, lastName, phone }: Edits) {
  return { FirstName: fit(firstName, 40), LastName: fit(lastName, 80), Phone: phone };
}

/** Two writes, so that an address which the org refuses does not hold back a name. */
export async function writeDetails(
  salesforce: Salesforce,
  { accountId, person }: PersonAccount,
  changes: Edits,
): Promise<void> {
  await updateRecord(salesforce, 'Account', accountId, nameAndPhone(changes));
  const { city, state, postcode, country, ...street } = changes.address ?? {};
  const { address1, address2 } = { ...person.address, ...street };
  await updateRecord(salesforce, 'Account', accountId, {
    PersonMailingStreet: Object.keys(street).length
      ? [address1, address2].filter(Boolean).join('\n')
      : undefined,
    PersonMailingCity: city && fit(city, 40),
    PersonMailingState: state,
    PersonMailingPostalCode: postcode,
    PersonMailingCountry: country,
  });
}

export function writeDemographics(
  salesforce: Salesforce,
  contactId: string,
  { dateOfBirth, gender }: Person,
): Promise<void> {
  const { settings } = salesforce;
  return updateRecord(salesforce, 'Contact', contactId, {
    Birthdate: dateOfBirth,
    [settings.genderField]: gender && settings[`${gender}Value`],
  });
}

/** A null leaves its field as it is. */
export function writePortalFlags(
  salesforce: Salesforce,
  accountId: string,
  { userId, whmcsClientId }: Record<'userId' | 'whmcsClientId', string | null>,
): Promise<void> {
  const { statusField, portalUserField, whmcsClientField } = salesforce.settings;
  return updateRecord(salesforce, 'Account', accountId, {
    [statusField]: 'Active',
    [portalUserField]: userId ?? undefined,
    [whmcsClientField]: whmcsClientId ?? undefined,
  });
}

function personAccountOf(
  { settings }: Salesforce,
  row: z.output<typeof accountRow>,
): PersonAccount | undefined {
  if (!row.PersonContactId) return undefined;
  // The reply spells a field's name as the org does, whatever the query had.
  const link = (field: string) => {
    const value = Object.entries(row).find(([name]) => name.toLowerCase() === field.toLowerCase())?.[1];
    return String(value ?? '').trim() || undefined;
  };
  const [address1, ...moreLines] = row.PersonMailingStreet?.trim().split(/\r?\n/) ?? [];
  const address = {
    address1,
    address2: moreLines.join(', '),
    city: row.PersonMailingCity,
    state: row.PersonMailingState,
    postcode: row.PersonMailingPostalCode,
    country: row.PersonMailingCountry,
  };
  const person = { firstName: row.FirstName, lastName: row.LastName, phone: row.Phone, address };
  return {
    accountId: row.Id,
    contactId: row.PersonContactId,
    email: row.PersonEmail?.toLowerCase() ?? '',
    whmcsClientId: link(settings.whmcsClientField),
    portalUserId: link(settings.portalUserField),
    person,
  };
}
