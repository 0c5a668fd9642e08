import { toAppError } from './error-replies';
import { AppError, isAppError } from './errors';
import { networkOf } from './http/network';
import type { Visitor } from './http/visitor';
import type { Limit } from './rate-limiter';
import type { Services } from './services';

interface Refused {
  services: Services;
  visitor: Visitor;
}

const FAILURES_PER_ADDRESS: Limit = { name: 'bad-tokens', max: 30, seconds: 300 };

/** The codes and reasons that mean "no such token", one for each kind of token. */
const BAD_TOKENS = [
  'LINK_INVALID',
  'unknown_temporary_token',
  'unknown_refresh_token',
  'no_verified_session',
  'bad_api_key',
  'bad_directory_token',
  'bad_metrics_token',
];

/** Whatever a route or procedure throws passes here. It is logged if it is our fault, and the caller is told the result. */
export async function noteRefusal(refused: Refused, thrown: unknown): Promise<AppError> {
  const error = await limitBadTokens(refused, toAppError(thrown));
  const { appCode, cause: err, details } = error;
  const { log } = refused.services;
  if (appCode === 'INTERNAL') log.error({ err }, 'request failed');
  if (appCode === 'UNAVAILABLE') log.warn({ err, reason: details.reason }, 'request turned away');
  return error;
}

/**
 * A refusal becomes `RATE_LIMITED` once its address has sent too many bad tokens of that kind. A good token is
 * never refused, so junk blocks nobody who shares the address.
 */
async function limitBadTokens({ services, visitor }: Refused, error: AppError): Promise<AppError> {
  const { appCode, details } = error;
  const kind = BAD_TOKENS.find((name) => name === appCode || name === details.reason);
  if (!kind) return error;
  try {
    await services.limits.count(FAILURES_PER_ADDRESS, `${kind} ${networkOf(visitor)}`);
    return error;
  } catch (thrown) {
    // If the count cannot be kept, the token is no less bad.
    if (!isAppError(thrown, 'RATE_LIMITED')) return error;
    return new AppError('RATE_LIMITED', { ...thrown.details, category: details.category && 'rate_limited' });
  }
}
