import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { hashToken } from '@/platform/crypto/tokens';
import { exchangeJson, failureOfStatus, formRequest, parseReply, withRetries } from '../service-call';
import { ServiceError } from '../service-error';
import type { Salesforce } from './settings';

const grant = z.object({ access_token: z.string().min(1), instance_url: z.url({ protocol: /^https?$/ }) });
const refusal = z.object({ error: z.string(), error_description: z.string().default('') });

export type Grant = z.output<typeof grant>;

const grants = new LRUCache<string, Grant>({ max: 500 });

/** Salesforce does not say when a token expires, so one is kept until a call passes `renew`. */
export async function grantFor(salesforce: Salesforce, { renew = false } = {}): Promise<Grant> {
  const { url, clientId, clientSecret } = salesforce.settings;
  const key = hashToken(JSON.stringify([url, clientId, clientSecret]));
  if (renew) grants.delete(key);
  const current = grants.get(key) ?? (await withRetries(() => requestGrant(salesforce)));
  grants.set(key, current);
  return current;
}

async function requestGrant(salesforce: Salesforce): Promise<Grant> {
  const { url, clientId, clientSecret } = salesforce.settings;
  const form = formRequest({
    grant_type: 'client_credentials',
    client_id: clientId,
    client_secret: clientSecret,
  });
  const { status, body } = await exchangeJson('salesforce', salesforce, `${url}/services/oauth2/token`, form);
  if (status === 200) return parseReply('salesforce', grant, body);
  const { data } = refusal.safeParse(body);
  if (!data || status >= 500) throw failureOfStatus('salesforce', status);
  throw new ServiceError('salesforce', 'credentials', `${data.error} ${data.error_description}`.trim());
}
