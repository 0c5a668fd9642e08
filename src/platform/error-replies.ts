import type { z } from 'zod';
import type { Locale } from '@/messages/locales';
import { isMessageKey, type MessageKey, translate } from '@/messages/translate';
import { isDatabaseOutage } from './db/failures';
import { type AppCode, AppError, isAppError } from './errors';
import type { WorkChallenge } from './http/proof-of-work';

export interface ErrorReply {
  code: AppCode;
  message: string;
  fieldErrors?: Record<string, string>;
  retryAfterSeconds?: number;
  errorCategory?: string;
  proofOfWork?: WorkChallenge;
}

/** Classifies anything thrown. What is not a known refusal or an outage is `INTERNAL`. */
export function toAppError(error: unknown): AppError {
  if (isAppError(error)) return error;
  if (isZodError(error)) return invalidInput(error.issues);
  if (isDatabaseOutage(error)) {
    return new AppError('UNAVAILABLE', { retryAfterSeconds: 2, reason: 'database', cause: error });
  }
  return new AppError('INTERNAL', { cause: error });
}

export function describeError({ appCode, details }: AppError, locale: Locale): ErrorReply {
  const { fields, retryAfterSeconds, proofOfWork } = details;
  const values = { minutes: Math.ceil((retryAfterSeconds ?? 0) / 60), ...details.values };
  const say = (key: MessageKey) => translate(locale, key, values);
  return {
    code: appCode,
    message: say(details.message ?? `errors.${appCode}`),
    fieldErrors: fields && Object.fromEntries(Object.entries(fields).map(([name, key]) => [name, say(key)])),
    retryAfterSeconds,
    errorCategory: details.category,
    ...(proofOfWork && { proofOfWork }),
  };
}

function isZodError(error: unknown): error is z.ZodError {
  return (error as Error | undefined)?.name === 'ZodError';
}

function invalidInput(issues: z.core.$ZodIssue[]): AppError {
  const firstPerField = issues.slice(0, 50).reverse();
  return new AppError('INVALID_INPUT', {
    fields: Object.fromEntries(
      firstPerField.map((issue) => [issue.path.join('.') || 'input', keyFor(issue)]),
    ),
  });
}

/** A schema may give a message key as its error text; zod's own English is never shown. */
function keyFor(issue: z.core.$ZodIssue): MessageKey {
  if (isMessageKey(issue.message)) return issue.message;
  if (issue.code === 'too_big') return issue.origin === 'string' ? 'errors.tooLong' : 'errors.tooLarge';
  if (issue.code === 'too_small') return issue.origin === 'number' ? 'errors.tooSmall' : 'errors.required';
  if (issue.code === 'invalid_type' && issue.message.endsWith('undefined')) return 'errors.required';
  return 'errors.invalid';
}
