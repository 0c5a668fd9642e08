import { useTranslations } from 'next-intl';
import { useCallback } from 'react';
import type { AppCode } from '@/platform/errors';

export interface Failure {
  /** `CANCELLED` is the person's own choice, and is not shown. */
  code: AppCode | 'NETWORK' | 'CANCELLED';
  message: string;
  fieldErrors: Record<string, string>;
  retryAfterSeconds?: number;
}

type Details = Partial<Failure> & Pick<Failure, 'code'>;

/** A failure from a plain route, or one found in the browser. */
export class FailureError extends Error {
  constructor(readonly details: Details) {
    super(details.message ?? details.code);
  }
}

export function fieldFailure(field: string, message: string): FailureError {
  return new FailureError({ code: 'INVALID_INPUT', message, fieldErrors: { [field]: message } });
}

interface TrpcFailure extends Error {
  data?: Pick<Details, 'fieldErrors' | 'retryAfterSeconds'> & { appCode?: AppCode };
}

function detailsOf(error: unknown): Details {
  if (error instanceof FailureError) return error.details;
  if (!(error instanceof Error) || error.name !== 'TRPCClientError') return { code: 'INTERNAL' };
  const { data, message } = error as TrpcFailure;
  if (!data?.appCode) return { code: 'NETWORK' };
  const { appCode, fieldErrors, retryAfterSeconds } = data;
  return { code: appCode, message, fieldErrors, retryAfterSeconds };
}

export function failureCode(error: unknown): Failure['code'] {
  return detailsOf(error).code;
}

/** Turns anything that a request threw into words for the page. */
export function useDescribeFailure(): (error: unknown) => Failure {
  const t = useTranslations('errors');
  return useCallback(
    (error) => {
      const { code, message, fieldErrors, retryAfterSeconds } = detailsOf(error);
      return {
        code,
        message: message ?? t(code === 'NETWORK' ? 'network' : 'INTERNAL'),
        fieldErrors: fieldErrors ?? {},
        retryAfterSeconds,
      };
    },
    [t],
  );
}
