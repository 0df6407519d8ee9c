import './episode-row.css';
import type { ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { count, date, duration } from '../../../shared/platform/text/format.ts';
import { useOpenSubject, useSubjectId } from '../navigation/subject.ts';
import { ShowCover } from '../ui/show-cover.tsx';
import { SourceBadge } from './source-badge.tsx';

/** An episode in a list; a tap opens it. `children` go under the rest. */
export function EpisodeRow({ card, children }: { card: EpisodeCard; children?: ReactNode }): ReactNode {
  const openSubject = useOpenSubject();
  const facts = [
    date(card.publishedAt),
    card.durationSeconds && duration(card.durationSeconds),
    card.source !== 'show-notes' && card.insightCount > 0 && count(card.insightCount, 'insight'),
  ];
  return (
    <button
      type="button"
      className="item episode-row"
      aria-current={useSubjectId() === card.id}
      onClick={() => openSubject(card.id)}
    >
      <ShowCover id={card.feedId} title={card.feedTitle} size={52} />
      <span className="grow column tight">
        <span className="episode-row-facts">
          <span className="one-line" dir="auto">
            {card.feedTitle}
          </span>
          <SourceBadge source={card.source} />
        </span>
        <strong className="clamp" dir="auto">
          {card.title}
        </strong>
        <span className="episode-row-facts">
          <span className="one-line">{facts.filter(Boolean).join(' · ')}</span>
        </span>
        {children}
      </span>
    </button>
  );
}
