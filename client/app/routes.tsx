// Every screen. All but Home load on first use, from the service worker's cache when there is no network.
import { Compass } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { Screen } from '../common/ui/screen.tsx';
import { Empty } from '../common/ui/states.tsx';
import { HomeScreen } from './home-screen.tsx';

const SCREENS = Object.entries({
  '/add': lazy(() => import('../features/subscriptions/add-screen.tsx')),
  '/open': lazy(() => import('../features/addresses/open-screen.tsx')),
  '/library': lazy(() => import('../features/library/library-screen.tsx')),
  '/library/:id/transcript': lazy(() => import('../features/library/transcript-screen.tsx')),
  '/graph': lazy(() => import('../features/graph/graph-screen.tsx')),
  '/files': lazy(() => import('../features/graph/files-screen.tsx')),
  '/search': lazy(() => import('../features/search/search-screen.tsx')),
  '/search/explore': lazy(() => import('../features/search/explore-screen.tsx')),
  '/activity/:pane?': lazy(() => import('./activity-screen.tsx')),
  '/activity/jobs/:id': lazy(() => import('../features/jobs/job-screen.tsx')),
  '/settings/:page?': lazy(() => import('./settings-screen.tsx')),
});

function NoSuchScreen(): ReactNode {
  return (
    <Screen title="Not found" back={paths.home()}>
      <Empty icon={Compass} title="There is nothing at this address">
        The link may be cut short, or from a newer version of Earshot.
      </Empty>
    </Screen>
  );
}

export function AppRoutes(): ReactNode {
  return (
    <Routes>
      <Route path="/" element={<HomeScreen />} />
      {SCREENS.map(([path, Component]) => (
        <Route key={path} path={path} element={<Component />} />
      ))}
      <Route path="*" element={<NoSuchScreen />} />
    </Routes>
  );
}
