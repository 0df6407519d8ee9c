import './digest.css';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { preference } from '../../common/device/preference.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { Segments } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { endVisit, startVisit } from './last-visit.ts';
import { periodOf, readEpisodes, type DigestWindow } from './read-digest.ts';
import { TopicBands } from './topic-bands.tsx';

const WINDOWS = { day: 'Day', week: 'Week', month: 'Month', visit: 'Since last visit' };
const WHEN = {
  day: 'in the last day',
  week: 'in the last week',
  month: 'in the last month',
  visit: 'since your last visit',
};
const chosenWindow = preference<DigestWindow>('digest-window', 'week');

const readClock = (): { now: number; lastVisit: number } => ({ now: Date.now(), lastVisit: startVisit() });

/** An installed app stays open for days, so the window rolls on whenever it comes back into view. */
function useClock(): ReturnType<typeof readClock> {
  const [clock, setClock] = useState(readClock);
  useEffect(() => {
    const follow = (): void => (document.hidden ? endVisit() : setClock(readClock()));
    addEventListener('visibilitychange', follow);
    return () => {
      removeEventListener('visibilitychange', follow);
      endVisit();
    };
  }, []);
  return clock;
}

function Episodes({ label, cards }: { label: string; cards: EpisodeCard[] }): ReactNode {
  if (cards.length === 0) return null;
  return (
    <ul className="list digest-episodes" aria-label={label}>
      {cards.map((card) => (
        <li key={card.id}>
          <EpisodeRow card={card}>
            {card.teaser && (
              <span className="clamp small digest-teaser" dir="auto">
                {card.teaser}
              </span>
            )}
          </EpisodeRow>
        </li>
      ))}
    </ul>
  );
}

export function Digest(): ReactNode {
  const window = useStore(chosenWindow);
  const { now, lastVisit } = useClock();
  const asked = useMemo(() => periodOf(window, now, lastVisit), [window, now, lastVisit]);
  // The caption is read together with the episodes, which lag a moment behind the choice.
  const shown = useLiveQuery(
    async () => ({ period: asked, when: WHEN[window], ...(await readEpisodes(asked)) }),
    [asked],
  );
  const all = (
    <Link className="button quiet digest-all" to={paths.library()}>
      All episodes
    </Link>
  );
  return (
    <>
      <Section title="Digest" action={all}>
        <Segments label="Window" options={WINDOWS} value={window} onChange={chosenWindow.set} />
        {shown && (
          <>
            <p className="muted small">
              {shown.total > 0
                ? `${count(shown.total, 'new episode')} ${shown.when}`
                : `Nothing new ${shown.when}. These are your newest.`}
            </p>
            <Episodes label="New episodes" cards={shown.recent} />
            {shown.total > 0 && shown.earlier.length > 0 && <p className="muted small">Earlier</p>}
            <Episodes label="Earlier episodes" cards={shown.earlier} />
          </>
        )}
      </Section>
      {shown && <TopicBands period={shown.period} when={shown.when} />}
    </>
  );
}
