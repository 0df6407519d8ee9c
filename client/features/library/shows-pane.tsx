import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { useSubjectId } from '../../common/navigation/subject.ts';
import { ShowCover } from '../../common/ui/show-cover.tsx';

/** The show with the newest episode comes first. */
export function ShowsPane({ cards }: { cards: EpisodeCard[] }): ReactNode {
  const subject = useSubjectId() ?? undefined;
  const shows = new Map<string, { title: string; episodes: number }>();
  for (const { feedId, feedTitle } of cards) {
    const show = shows.get(feedId) ?? { title: feedTitle, episodes: 0 };
    shows.set(feedId, { ...show, episodes: show.episodes + 1 });
  }
  return (
    <ul className="plain-list library-shows" aria-label="Shows">
      {Array.from(shows, ([id, { title, episodes }]) => (
        <li key={id}>
          <Link className="column tight" to={paths.library({ show: id, subject })}>
            <ShowCover id={id} title={title} size={104} />
            <strong className="clamp small" dir="auto">
              {title}
            </strong>
            <span className="muted small">{count(episodes, 'episode')}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
