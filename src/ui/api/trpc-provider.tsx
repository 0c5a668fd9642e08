'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api } from './client';
import { failureCode } from './failure';
import { trpc } from './trpc';

function createQueryClient(): QueryClient {
  const mayPass = (error: unknown) => ['NETWORK', 'UNAVAILABLE'].includes(failureCode(error));
  return new QueryClient({
    // Offline, a request should fail and say so, not wait in silence.
    defaultOptions: {
      queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && mayPass(error) },
      mutations: { networkMode: 'always' },
    },
  });
}

export function TrpcProvider({ children }: { children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  return (
    <trpc.Provider client={api} queryClient={queryClient}>
      <QueryClientProvider client={queryClient}>{children}</QueryClientProvider>
    </trpc.Provider>
  );
}
