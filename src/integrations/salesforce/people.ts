import { z } from 'zod';
import type { Person, PersonOnFile, PostalAddress } from '../person';
import { ServiceError } from '../service-error';
import { createRecord, fit, query, recordId, updateRecord } from './api';
import type { Salesforce } from './settings';
import { soqlString } from './soql';

export interface PersonAccount {
  accountId: string;
  contactId: string;
  person: PersonOnFile;
}

const text = z.string().nullish();
const accountRow = z.object({
  Id: recordId,
  PersonContactId: recordId,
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

const select = (salesforce: Salesforce, condition: string) =>
  query(
    salesforce,
    `SELECT ${ACCOUNT_FIELDS} FROM Account WHERE ${condition} ORDER BY CreatedDate LIMIT 20`,
    accountRow,
  );

/** Oldest first. */
export async function findPersonAccounts(salesforce: Salesforce, email: string): Promise<PersonAccount[]> {
  const rows = await select(salesforce, `PersonEmail = ${soqlString(email)}`);
  return rows.filter((row) => row.PersonEmail?.toLowerCase() === email).map(personAccountOf);
}

export async function createPersonAccount(
  salesforce: Salesforce,
  key: string,
  person: Person,
): Promise<PersonAccount> {
  const id = await createRecord(salesforce, 'Account', key, {
    RecordTypeId: salesforce.settings.personRecordType || undefined,
    FirstName: fit(person.firstName, 40),
    LastName: fit(person.lastName, 80),
    PersonEmail: person.email,
    Phone: person.phone,
  });
  const [row] = await select(salesforce, `Id = ${soqlString(id)}`);
  if (!row) throw new ServiceError('salesforce', 'unexpected', 'The new account cannot be read');
  return personAccountOf(row);
}

/** A part that the address lacks is cleared, so that two addresses are never mixed. */
export function writeAddress(
  salesforce: Salesforce,
  accountId: string,
  address: PostalAddress,
): Promise<void> {
  return updateRecord(salesforce, 'Account', accountId, {
    PersonMailingStreet: [address.address1, address.address2].filter(Boolean).join('\n'),
    PersonMailingCity: fit(address.city, 40) ?? null,
    PersonMailingState: address.state ?? null,
    PersonMailingPostalCode: address.postcode ?? null,
    PersonMailingCountry: address.country ?? null,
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

export function writePortalFlags(
  salesforce: Salesforce,
  accountId: string,
  { userId, whmcsClientId }: Record<'userId' | 'whmcsClientId', string | null>,
): Promise<void> {
  const { statusField, portalUserField, whmcsClientField } = salesforce.settings;
  return updateRecord(salesforce, 'Account', accountId, {
    [statusField]: 'Active',
    [portalUserField]: userId,
    [whmcsClientField]: whmcsClientId ?? undefined,
  });
}

function personAccountOf(row: z.output<typeof accountRow>): PersonAccount {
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
  return { accountId: row.Id, contactId: row.PersonContactId, person };
}
