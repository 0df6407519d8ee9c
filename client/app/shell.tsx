// The frame of a paired app: tabs, the screen, the subject beside or over it, and the player.
import { lazy, Suspense, useEffect, useRef, type ReactNode } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { startAutoSync } from '../common/device/auto-sync.ts';
import { readLocal } from '../common/device/database.ts';
import { useLiveQuery } from '../common/device/live-query.ts';
import { startTranscriptDownloads } from '../common/device/transcripts.ts';
import { useScrollRestoration } from '../common/navigation/scroll.ts';
import { useOpenSubject, useSubjectId } from '../common/navigation/subject.ts';
import { MiniPlayer } from '../common/player/mini-player.tsx';
import { BannersContext } from '../common/ui/screen.tsx';
import { Loading } from '../common/ui/states.tsx';
import { launchAlerts } from '../features/alerts/launch.ts';
import { launchErrorReports } from '../features/hosting/launch.ts';
import { Banners } from './banners.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { AppRoutes } from './routes.tsx';
import { Tabs } from './tabs.tsx';

const SubjectSheet = lazy(() => import('../features/subject/subject-sheet.tsx'));
const BANNERS = <Banners />;

/** `/` searches, and Escape closes the subject, unless the key was meant for a field or a dialog. */
function useKeys(): void {
  const navigate = useNavigate();
  const openSubject = useOpenSubject();
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || document.querySelector('dialog[open]')) return;
      if (event.key === 'Escape') openSubject(null);
      if (event.key !== '/' || (event.target as Element).matches('input, textarea, select')) return;
      event.preventDefault();
      const box = document.querySelector<HTMLElement>('[data-search-box]');
      if (box) box.focus();
      else void navigate(paths.search());
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [navigate, openSubject]);
}

function useSubjectOfThisCorpus(): string | null {
  const corpusId = useLiveQuery(async () => (await readLocal('position'))?.corpusId);
  const seen = useRef(corpusId);
  const openSubject = useOpenSubject();
  useEffect(() => {
    if (seen.current && corpusId && seen.current !== corpusId) openSubject(null);
    seen.current = corpusId ?? seen.current;
  }, [corpusId, openSubject]);
  return useSubjectId();
}

export function Shell(): ReactNode {
  const { pathname } = useLocation();
  const subjectId = useSubjectOfThisCorpus();
  const navigate = useNavigate();
  useScrollRestoration();
  useKeys();
  useEffect(startAutoSync, []);
  useEffect(startTranscriptDownloads, []);
  useEffect(() => launchAlerts((path) => void navigate(path)), [navigate]);
  useEffect(() => {
    launchErrorReports();
    void navigator.storage?.persist?.();
  }, []);

  return (
    <div className={subjectId ? 'shell with-subject' : 'shell'}>
      <Tabs subjectId={subjectId} />
      <main className="main">
        <BannersContext value={BANNERS}>
          <ErrorBoundary resetKey={pathname}>
            <Suspense fallback={<Loading />}>
              <AppRoutes />
            </Suspense>
          </ErrorBoundary>
        </BannersContext>
      </main>
      {subjectId && (
        <aside className="subject-frame" aria-label="Details">
          <ErrorBoundary resetKey={subjectId}>
            <Suspense fallback={<Loading />}>
              <SubjectSheet key={subjectId} id={subjectId} />
            </Suspense>
          </ErrorBoundary>
        </aside>
      )}
      <MiniPlayer />
    </div>
  );
}
