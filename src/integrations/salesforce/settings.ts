import { z } from 'zod';
import { lineInput, says } from '@/platform/inputs';
import { type Connection, timeoutSecondsInput } from '../service-call';

/** Names go into queries and paths, so nothing but a name is accepted. An empty one turns the field off. */
const fieldName = (standard: string) =>
  z
    .string()
    .trim()
    .regex(/^([A-Za-z]\w{0,79})?$/, says('integrations.errors.fieldName'))
    .default(standard);

export const salesforceSettings = z.object({
  url: lineInput(2048),
  clientId: lineInput(512),
  clientSecret: lineInput(512),
  timeoutSeconds: timeoutSecondsInput,
  personRecordType: z
    .string()
    .trim()
    .regex(/^(012[A-Za-z0-9]{12}([A-Za-z0-9]{3})?)?$/, says('integrations.errors.recordType'))
    .default(''),
  externalIdField: fieldName(''),
  statusField: fieldName('Portal_Status__c'),
  portalUserField: fieldName('Portal_User_Id__c'),
  whmcsClientField: fieldName('WHMCS_Client_Id__c'),
  genderField: fieldName('Sex__c'),
  maleValue: lineInput(255).default('男性'),
  femaleValue: lineInput(255).default('女性'),
  otherValue: lineInput(255).default('Other'),
  caseOrigin: lineInput(40).default('Web'),
});

export type SalesforceSettings = z.output<typeof salesforceSettings>;
export type Salesforce = Connection<SalesforceSettings>;
