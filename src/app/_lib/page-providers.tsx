import type { ReactNode } from 'react';
import { TrpcProvider } from '@/ui/api/trpc-provider';
import { PageMessages, type PageMessagesProps } from './page-messages';

/** Messages and the `trpc` hooks. A page that uses no hooks is lighter with `PageMessages` alone. */
export function PageProviders({ areas, children }: PageMessagesProps): ReactNode {
  return (
    <PageMessages areas={areas}>
      <TrpcProvider>{children}</TrpcProvider>
    </PageMessages>
  );
}
