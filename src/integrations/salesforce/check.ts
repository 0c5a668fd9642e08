import { z } from 'zod';
import { query } from './api';
import { ACCOUNT_FIELDS } from './people';
import type { Salesforce } from './settings';
import { grantFor } from './token';

/** Proves the credentials, and that every mapped field exists and can be read. It writes nothing. */
export async function checkSalesforce(salesforce: Salesforce): Promise<void> {
  const { statusField, portalUserField, whmcsClientField, genderField, externalIdField } =
    salesforce.settings;
  const fieldsByObject = {
    Account: [...ACCOUNT_FIELDS, statusField, portalUserField, whmcsClientField, externalIdField],
    Contact: ['Birthdate', genderField],
    Case: ['Subject', externalIdField],
  };
  await grantFor(salesforce, { renew: true });
  for (const [object, fields] of Object.entries(fieldsByObject)) {
    const names = [...new Set(fields.filter(Boolean))];
    await query(salesforce, `SELECT ${names} FROM ${object} WHERE Id = null LIMIT 1`, z.unknown());
  }
}
