import { z } from 'zod';
import { lineInput } from '@/platform/inputs';
import { type Connection, timeoutSecondsInput } from '../service-call';

const customField = z.number().int().min(1).max(1_000_000_000).nullable().default(null);

export const whmcsSettings = z.object({
  url: lineInput(2048),
  identifier: lineInput(256),
  secret: lineInput(256),
  /** Stands in for being on the installation's list of allowed IP addresses. */
  accessKey: lineInput(256).optional(),
  timeoutSeconds: timeoutSecondsInput,
  /** The numbers of custom client fields. */
  dateOfBirthField: customField,
  genderField: customField,
  salesforceAccountField: customField,
});

export type WhmcsSettings = z.output<typeof whmcsSettings>;
export type Whmcs = Connection<WhmcsSettings>;
