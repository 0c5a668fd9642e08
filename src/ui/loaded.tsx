'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Alert } from './alert';
import { useDescribeFailure } from './api/failure';
import { Button } from './button';
import { Skeleton } from './skeleton';

export interface LoadedProps<Data> {
  query: { data: { data: Data } | undefined; error: unknown; isFetching: boolean; refetch(): unknown };
  rows?: number;
  children(data: Data): ReactNode;
}

/** A query's three states: a skeleton, its failure with a way to retry, or the `data` of its reply. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>): ReactNode {
  const t = useTranslations('common');
  const describe = useDescribeFailure();
  if (!query.error) return query.data ? children(query.data.data) : <Skeleton rows={rows} />;

  const { code, message } = describe(query.error);
  // Reloading sends someone whose session has ended to sign in, and back here afterwards.
  const signedOut = code === 'UNAUTHORIZED';
  const retry = () => (signedOut ? window.location.reload() : query.refetch());
  const action = (
    <Button variant="secondary" size="sm" pending={query.isFetching} onClick={retry}>
      {t(signedOut ? 'signIn' : 'tryAgain')}
    </Button>
  );
  return (
    <>
      {query.data && !signedOut && children(query.data.data)}
      <Alert tone="danger" action={action}>
        {message}
      </Alert>
    </>
  );
}
