import { z } from 'zod';
import type { OutboundRequest } from '@/platform/outbound/send';
import { exchangeJson, failureOfStatus, parseReply, withRetries } from '../service-call';
import { isServiceError, ServiceError, type ServiceFailure } from '../service-error';
import type { Salesforce } from './settings';
import { type Grant, grantFor } from './token';

const ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' };
const API_PATH = '/services/data/v62.0';
const LOCKED = 'UNABLE_TO_LOCK_ROW';

export type ObjectName = 'Account' | 'Contact' | 'Case';
export type RecordFields = Record<string, string | null | undefined>;

export const recordId: z.ZodString = z.string().regex(/^[A-Za-z0-9]{15,18}$/);

const errors = z.array(
  z.object({ errorCode: z.string(), message: z.string().catch(''), fields: z.array(z.string()).catch([]) }),
);

/** The first page only: every query here has a small `LIMIT`. */
export async function query<Row>(salesforce: Salesforce, soql: string, row: z.ZodType<Row>): Promise<Row[]> {
  const body = await withRetries(() => call(salesforce, 'GET', `/query?${new URLSearchParams({ q: soql })}`));
  return parseReply('salesforce', z.object({ records: z.array(row) }), body).records;
}

/**
 * With an external ID field this is an upsert by `key`, which is safe to repeat. Without one, it is repeated
 * only when Salesforce says that it wrote nothing.
 */
export async function createRecord(
  salesforce: Salesforce,
  object: ObjectName,
  key: string,
  fields: RecordFields,
): Promise<string> {
  const { externalIdField } = salesforce.settings;
  const path = `/sobjects/${object}`;
  const body = externalIdField
    ? await withRetries(() =>
        call(salesforce, 'PATCH', `${path}/${externalIdField}/${encodeURIComponent(key)}`, fields),
      )
    : await withRetries(
        () => call(salesforce, 'POST', path, fields),
        (error) => isServiceError(error) && error.detail.startsWith(LOCKED),
      );
  return parseReply('salesforce', z.object({ id: recordId }), body).id;
}

/** Leaves out fields that have no name or no value, and sends nothing if none remain. */
export async function updateRecord(
  salesforce: Salesforce,
  object: ObjectName,
  id: string,
  fields: RecordFields,
): Promise<void> {
  const changes = Object.entries(fields).filter(([name, value]) => name && value !== undefined);
  if (changes.length === 0) return;
  await withRetries(() =>
    call(salesforce, 'PATCH', `/sobjects/${object}/${id}`, Object.fromEntries(changes)),
  );
}

async function call(
  salesforce: Salesforce,
  method: OutboundRequest['method'],
  path: string,
  fields?: RecordFields,
): Promise<unknown> {
  const send = ({ access_token, instance_url }: Grant) =>
    exchangeJson('salesforce', salesforce, new URL(API_PATH + path, instance_url).href, {
      method,
      body: fields && JSON.stringify(fields),
      headers: {
        authorization: `Bearer ${access_token}`,
        'content-type': 'application/json',
        // A rule that merely warns of a namesake must not turn a customer away.
        'sforce-duplicate-rule-header': 'allowSave=true',
      },
    });
  let reply = await send(await grantFor(salesforce));
  if (reply.status === 401) reply = await send(await grantFor(salesforce, { renew: true }));
  if (reply.status >= 200 && reply.status < 300) return reply.body;
  throw refusalOf(reply);
}

/** Salesforce's messages quote the values that were sent, so only codes and field names are kept. */
function refusalOf({ status, body }: { status: number; body: unknown }): ServiceError {
  const [error] = errors.safeParse(body).data ?? [];
  if (!error) return failureOfStatus('salesforce', status);
  const unknownField = /No such column '(\w+)'/.exec(error.message)?.[1] ?? [];
  const detail = [error.errorCode, error.fields, unknownField].flat().join(' ');
  return new ServiceError('salesforce', failureOf(status, error.errorCode), detail);
}

function failureOf(status: number, code: string): ServiceFailure {
  if (status >= 500 || code === LOCKED || code === 'REQUEST_LIMIT_EXCEEDED') return 'busy';
  return status === 401 || status === 403 ? 'credentials' : 'rejected';
}

/** Salesforce refuses a whole record for one value that is too long. */
export function fit(text: string | undefined, maxLength: number): string | undefined {
  return text?.slice(0, maxLength).replace(/\p{Cs}$/u, '');
}

/** A quoted string for a comparison with `=`. */
export function soqlString(text: string): string {
  return `'${text.replace(/[\\'"\n\r\t\f]/g, (character) => `\\${ESCAPES[character] ?? character}`)}'`;
}
