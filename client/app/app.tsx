// The app's root. A paired device gets the app, and any other gets the pairing screen.
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { BrowserRouter, useLocation } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { connection } from '../common/device/api.ts';
import { readLocal } from '../common/device/database.ts';
import { SessionContext, useStore } from '../common/device/hooks.ts';
import { useLiveQuery } from '../common/device/live-query.ts';
import { databaseGeneration } from '../common/device/recovery.ts';
import { eraseDevice, renewSession } from '../common/device/session.ts';
import { recordStorageFault } from '../common/device/storage-health.ts';
import { toastText } from '../common/ui/toast.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { AppRoutes } from './routes.tsx';
import { Shell } from './shell.tsx';

const PairScreen = lazy(() => import('../features/access/pair-screen.tsx'));

// Requests always go out, since the browser's guess at being online says nothing about the relay.
const queries = new QueryClient({
  defaultOptions: { queries: { networkMode: 'always', retry: false }, mutations: { networkMode: 'always' } },
});

function Gate(): ReactNode {
  const session = useLiveQuery(async () => (await readLocal('session')) ?? null);
  const [asked, setAsked] = useState(false);
  const { pathname } = useLocation();
  const revoked = useStore(connection) === 'revoked';

  useEffect(() => {
    void renewSession()
      .catch(recordStorageFault)
      .then(() => setAsked(true));
  }, []);
  useEffect(() => {
    if (revoked) void eraseDevice();
  }, [revoked]);
  useEffect(() => {
    if (session === null) queries.clear();
  }, [session]);

  if (pathname === '/pair') return <PairScreen />;
  if (session) {
    return (
      <SessionContext value={session}>
        <Shell key={session.id} />
      </SessionContext>
    );
  }
  if (session === undefined) return null;
  if (pathname === paths.files()) {
    return (
      <main className="main alone">
        <AppRoutes />
      </main>
    );
  }
  return asked && <PairScreen />;
}

function Toast(): ReactNode {
  const text = useStore(toastText);
  return <div role="status">{text && <p className="toast">{text}</p>}</div>;
}

export function App(): ReactNode {
  return (
    <QueryClientProvider client={queries}>
      <BrowserRouter>
        <ErrorBoundary key={useStore(databaseGeneration)}>
          <Suspense>
            <Gate />
          </Suspense>
        </ErrorBoundary>
        <Toast />
      </BrowserRouter>
    </QueryClientProvider>
  );
}
