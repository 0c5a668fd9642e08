// A React app on the same origin as Portico, rendered into <div id="root">.
import { PorticoProvider, portico, useSession, useSignOut } from 'portico/react';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';

function Devices(): ReactNode {
  const { data: devices } = portico.auth.getTrustedDevices.useQuery();
  return devices && <p>Trusted devices: {devices.data.length}</p>;
}

function App(): ReactNode {
  const state = useSession();
  const signOut = useSignOut();
  if (state.status === 'loading') return <p>Loading…</p>;
  if (state.status === 'error') return <p role="alert">{state.error.message}</p>;
  if (!state.session)
    return <a href={`/auth/login?redirect=${encodeURIComponent(location.pathname)}`}>Sign in</a>;
  return (
    <main>
      <h1>Hello, {state.session.user.name}</h1>
      <Devices />
      <button type="button" onClick={() => signOut.mutate()}>
        Sign out
      </button>
    </main>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <PorticoProvider>
    <App />
  </PorticoProvider>,
);
