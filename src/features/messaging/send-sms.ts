import { countryOf } from '@/features/accounts/phone';
import type { Config } from '@/platform/config/config';
import type { Tenant } from '@/platform/db/models';
import { AppError, invalidField, isAppError } from '@/platform/errors';
import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';

export interface Sms {
  to: string;
  text: string;
}

// Twilio has no idempotency key, so a retry may send twice. Six attempts end within a code's ten minutes.
export const smsJob: Job<Sms> = { name: 'sms', maxAttempts: 6 };

export function canSendSms({ local, sms }: Config): boolean {
  return local || sms.twilio !== undefined;
}

/** The guards against toll fraud. Call it before the transaction that sends. */
export async function reserveSms({ config, limits }: Services, tenant: Tenant, phone: string): Promise<void> {
  if (!canSendSms(config)) throw new AppError('FORBIDDEN', { message: 'errors.smsUnavailable' });
  const { allowedCountries, dailyCap } = config.sms;
  const allowed = allowedCountries.length ? allowedCountries : [tenant.phoneRegion];
  if (!allowed.includes(countryOf(phone) ?? '')) throw invalidField('phone', 'errors.smsCountry');
  try {
    await limits.count({ name: 'sms-tenant', max: dailyCap, seconds: 86400 }, tenant.id);
  } catch (error) {
    if (!isAppError(error, 'RATE_LIMITED')) throw error;
    throw new AppError('RATE_LIMITED', { ...error.details, message: 'errors.smsUnavailable' });
  }
}

export function sendSms(services: Services, sms: Sms, replaces?: string): Promise<void> {
  return enqueue(services, smsJob, sms, { key: replaces });
}
