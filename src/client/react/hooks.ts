import { type UseMutationResult, useMutation, useQuery } from '@tanstack/react-query';
import { useContext } from 'react';
import type { Outputs, PorticoClient } from '../client';
import { isPorticoError, type PorticoError } from '../errors';
import { type Connection, ConnectionContext } from './provider';

export type Session = Outputs['auth']['getSession']['data'];

export type SessionState =
  | { status: 'signedIn'; session: Session }
  | { status: 'loading' | 'signedOut'; session?: undefined }
  | { status: 'error'; session?: undefined; error: PorticoError };

function useConnection(): Connection {
  const connection = useContext(ConnectionContext);
  if (!connection) throw new Error("Portico's hooks need a <PorticoProvider> above them.");
  return connection;
}

export function usePorticoClient(): PorticoClient {
  return useConnection().client;
}

/** An outage is `error`, never `signedOut`, and does not undo an answer that has already come. */
export function useSession(): SessionState {
  const { client, queryClient } = useConnection();
  const queryFn = () =>
    client.auth.getSession.query().then(
      ({ data }) => data,
      (error) => (isPorticoError(error, 'UNAUTHORIZED') ? null : Promise.reject(error)),
    );
  const { data, error } = useQuery<Session | null, PorticoError>(
    { queryKey: ['session'], queryFn },
    queryClient,
  );
  if (data) return { status: 'signedIn', session: data };
  if (data === null) return { status: 'signedOut' };
  return error ? { status: 'error', error } : { status: 'loading' };
}

/** Ends the session on every host, and forgets all that was read under it. */
export function useSignOut(): UseMutationResult<unknown, PorticoError, void> {
  const { client, queryClient } = useConnection();
  return useMutation<unknown, PorticoError>(
    { mutationFn: () => client.auth.logout.mutate(), onSuccess: () => queryClient.resetQueries() },
    queryClient,
  );
}
