import { z } from 'zod';
import type { Person } from '../person';
import { createRecord, fit, query, recordId, soqlString, updateRecord } from './api';
import type { Salesforce } from './settings';

const MAX_SUPPLIED_LENGTH = 80;

export interface EligibilityCase {
  reference: string;
  person: Person;
  /** Absent for a guest, whose email nobody has proved. */
  accountId?: string;
  contactId?: string;
}

/** Looks for the reference first, so a repeat brings the case up to date and opens no second one. */
export async function ensureCase(salesforce: Salesforce, eligibilityCase: EligibilityCase): Promise<string> {
  const { reference, person, accountId, contactId } = eligibilityCase;
  const name = `${person.firstName} ${person.lastName}`;
  const { address1, address2, city, state, postcode, country } = person.address ?? {};
  const Subject = `Eligibility request ${reference}`;
  const Description = [name, person.email, address1, address2, city, state, postcode, country]
    .filter(Boolean)
    .join('\n');

  const soql = `SELECT Id FROM Case WHERE Subject = ${soqlString(Subject)} LIMIT 1`;
  const [existing] = await query(salesforce, soql, z.object({ Id: recordId }));
  if (existing) {
    await updateRecord(salesforce, 'Case', existing.Id, {
      Description,
      AccountId: accountId,
      ContactId: contactId,
    });
    return existing.Id;
  }
  return createRecord(salesforce, 'Case', reference, {
    Subject,
    Description,
    Origin: salesforce.settings.caseOrigin,
    AccountId: accountId,
    ContactId: contactId,
    SuppliedName: fit(name, MAX_SUPPLIED_LENGTH),
    SuppliedEmail: person.email.length <= MAX_SUPPLIED_LENGTH ? person.email : undefined,
  });
}
