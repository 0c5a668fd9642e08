import type { OutboundFailure } from '@/platform/outbound/errors';
import { withoutContacts } from '@/platform/without-contacts';

export type ServiceName = 'whmcs' | 'salesforce';

/**
 * Besides getting no reply: the service is `busy` or broken, refused the `credentials`, `rejected` the data,
 * or gave an `unexpected` reply that is not its protocol.
 */
export type ServiceFailure = OutboundFailure | 'busy' | 'credentials' | 'rejected' | 'unexpected';

const MAX_DETAIL_LENGTH = 200;

export class ServiceError extends Error {
  override readonly name = 'ServiceError';
  /** The service's own words, for the admin. */
  readonly detail: string;

  constructor(
    readonly service: ServiceName,
    readonly failure: ServiceFailure,
    detail = '',
    cause?: unknown,
  ) {
    const safe = withoutContacts(detail.slice(0, MAX_DETAIL_LENGTH)).replace(/\p{Cc}/gu, ' ');
    super(`${service} ${failure}${safe && `: ${safe}`}`, { cause });
    this.detail = safe;
  }
}

export function isServiceError(error: unknown, ...failures: ServiceFailure[]): error is ServiceError {
  const candidate = error as ServiceError | undefined;
  return (
    candidate?.name === 'ServiceError' && (failures.length === 0 || failures.includes(candidate.failure))
  );
}

/** Whether a write that failed so may have been carried out all the same. */
export function mayHaveWorked(error: unknown): boolean {
  return isServiceError(error, 'timeout', 'unreachable', 'busy', 'unexpected');
}
