import { tokenRows } from '@/features/tenants/token-rows';
import type { ApiKey, Tenant } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { API_KEY_PREFIX, statusOf } from './api-keys';

export const REQUESTS_PER_KEY: Limit = { name: 'api-key', max: 6000, seconds: 60 };

const keys = tokenRows('api_keys');

export function isApiKey(bearer: string | undefined): bearer is string {
  return bearer?.startsWith(API_KEY_PREFIX) ?? false;
}

/** Counts one request. */
export async function checkApiKey(services: Services, key: string): Promise<ApiKey & { tenant: Tenant }> {
  const row = await keys.find(services, key);
  if (!row || statusOf(services, row) !== 'active') {
    throw new AppError('UNAUTHORIZED', { message: 'developers.errors.keyInvalid', reason: 'bad_api_key' });
  }
  await services.limits.countTogether(REQUESTS_PER_KEY, row.id);
  await keys.noteUse(services, row);
  return row;
}
