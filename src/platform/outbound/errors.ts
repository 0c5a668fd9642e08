/** After `timeout` or `unreachable`, the other side may still have done the work. */
export type OutboundFailure = 'blocked' | 'timeout' | 'unreachable';

export class OutboundError extends Error {
  override readonly name = 'OutboundError';

  constructor(
    readonly failure: OutboundFailure,
    cause?: unknown,
  ) {
    super(failure, { cause });
  }
}

export function isOutboundError(error: unknown): error is OutboundError {
  return (error as Error | undefined)?.name === 'OutboundError';
}
