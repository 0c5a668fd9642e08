import { QueryClient } from '@tanstack/react-query';
import { type CreateTRPCReact, createTRPCReact } from '@trpc/react-query';
import { type Context, createContext, type ReactNode, useEffect, useState } from 'react';
import type { AppRouter } from '../api';
import { createPorticoClient, type PorticoClient } from '../client';
import { isPorticoError } from '../errors';

/** A hook for every procedure: `portico.auth.getTrustedDevices.useQuery()`. */
export const portico: CreateTRPCReact<AppRouter, unknown> = createTRPCReact<AppRouter>({
  // Its own context, so that it can live beside the app's own tRPC hooks.
  context: createContext(null),
  overrides: {
    useMutation: {
      // Any mutation may have changed who is signed in, or what they see.
      async onSuccess({ originalFn, queryClient }) {
        await originalFn();
        await queryClient.invalidateQueries();
      },
    },
  },
});

export interface Connection {
  client: PorticoClient;
  queryClient: QueryClient;
}

export const ConnectionContext: Context<Connection | null> = createContext<Connection | null>(null);

export interface PorticoProviderProps {
  /** By default, one for the page's own origin. Only the first one given is used. */
  client?: PorticoClient;
  children?: ReactNode;
}

function connect(client: PorticoClient = createPorticoClient()): Connection {
  const retry = (failures: number, error: unknown) =>
    failures < 2 && isPorticoError(error, 'NETWORK', 'UNAVAILABLE');
  return { client, queryClient: new QueryClient({ defaultOptions: { queries: { retry } } }) };
}

/** Its cache is its own, and leaves the app's React Query alone. */
export function PorticoProvider({ client, children }: PorticoProviderProps): ReactNode {
  const [connection] = useState(() => connect(client));
  useEffect(() => {
    // Reads again when the tab regains focus, which is when a sign-out elsewhere should show.
    connection.queryClient.mount();
    return () => connection.queryClient.unmount();
  }, [connection]);
  return (
    <ConnectionContext value={connection}>
      <portico.Provider {...connection}>{children}</portico.Provider>
    </ConnectionContext>
  );
}
