import { lazy, Suspense, type ReactNode } from 'react';
import { NavLink, useParams } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { db } from '../common/device/database.ts';
import { useLiveQuery } from '../common/device/live-query.ts';
import { Screen } from '../common/ui/screen.tsx';
import { Loading } from '../common/ui/states.tsx';
import { WaitingActions } from './waiting-actions.tsx';

const JOBS = { name: 'Jobs', path: paths.activity(), Pane: lazy(() => import('../features/jobs/jobs-pane.tsx')) };
const TESTS = { name: 'Tests', path: paths.tests(), Pane: lazy(() => import('../features/hosting/tests-pane.tsx')) };
const PANES = [
  JOBS,
  { name: 'Alerts', path: paths.alerts(), Pane: lazy(() => import('../features/alerts/inbox-pane.tsx')) },
  { name: 'Dashboard', path: paths.dashboard(), Pane: lazy(() => import('../features/dashboard/dashboard-pane.tsx')) },
  TESTS,
];

export default function ActivityScreen(): ReactNode {
  const { pane } = useParams();
  const current = PANES.find(({ path }) => path === `${paths.activity()}/${pane}`) ?? JOBS;
  const hasTests = useLiveQuery(async () => (await db.metrics.count()) > 0) || current === TESTS;
  return (
    <Screen title="Activity">
      <nav className="segments" aria-label="Activity">
        {PANES.filter((each) => each !== TESTS || hasTests).map(({ name, path }) => (
          <NavLink key={name} to={path} end replace>
            {name}
          </NavLink>
        ))}
      </nav>
      {current === JOBS && <WaitingActions />}
      <Suspense fallback={<Loading />}>
        <current.Pane />
      </Suspense>
    </Screen>
  );
}
