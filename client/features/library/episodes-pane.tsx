import { ChevronRight, SearchX, SlidersHorizontal, X } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { count, date } from '../../../shared/platform/text/format.ts';
import { useQueryText } from '../../common/navigation/query-text.ts';
import { useChangeQuery, useOpenSubject } from '../../common/navigation/subject.ts';
import { Button, Chip, IconButton } from '../../common/ui/controls.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { Empty } from '../../common/ui/states.tsx';
import { EpisodeList } from './episode-list.tsx';
import { FilterSheet } from './filter-sheet.tsx';
import { COVERAGES, filterCards, momentOf, SORTS, type Filters } from './filters.ts';
import { FindBox } from './find-box.tsx';

/** The filters in force, by name, in words. */
function describe({ show, topic, from, to, coverage, sort }: Filters, cards: EpisodeCard[]): [string, string][] {
  const [first, last] = [momentOf(from), momentOf(to)];
  const words = {
    show: show && (cards.find(({ feedId }) => feedId === show)?.feedTitle ?? 'A show that is gone'),
    topic: topic && (cards.flatMap(({ topics }) => topics).find(({ id }) => id === topic)?.label ?? topic),
    from: first && `From ${date(first)}`,
    to: last && `Until ${date(last)}`,
    coverage: COVERAGES.get(coverage ?? '')?.words,
    sort: sort && SORTS.get(sort)?.words,
  };
  return Object.entries(words).filter((entry): entry is [string, string] => Boolean(entry[1]));
}

function ShowHeading({ card: { feedId, feedTitle } }: { card: EpisodeCard }): ReactNode {
  const openSubject = useOpenSubject();
  return (
    <button type="button" className="item card" onClick={() => openSubject(feedId)}>
      <ShowCover id={feedId} title={feedTitle} size={52} />
      <span className="grow column tight">
        <strong className="clamp" dir="auto">
          {feedTitle}
        </strong>
        <span className="muted small">About, notes and keeping offline</span>
      </span>
      <ChevronRight size={18} color="var(--muted)" aria-hidden />
    </button>
  );
}

export function EpisodesPane({ cards }: { cards: EpisodeCard[] }): ReactNode {
  const { show, topic, from, to, coverage, sort } = Object.fromEntries(useSearchParams()[0]);
  const filters = useMemo(() => ({ show, topic, from, to, coverage, sort }), [show, topic, from, to, coverage, sort]);
  const changeQuery = useChangeQuery();
  const [typed, type] = useQueryText('title');
  const title = useDeferredValue(typed);
  const [filtering, setFiltering] = useState(false);
  const matching = useMemo(() => filterCards(cards, { ...filters, title }), [cards, filters, title]);
  const inForce = useMemo(() => describe(filters, cards), [filters, cards]);
  const ofShow = cards.find(({ feedId }) => feedId === show);

  const change = (changes: Filters): void => changeQuery({ ...changes }, { replace: true });
  const clear = (): void => {
    type('');
    change({ show: '', topic: '', from: '', to: '', coverage: '' });
  };
  return (
    <div className="column library-pane">
      <div className="row">
        <FindBox label="Filter by title" text={typed} onType={type} />
        <IconButton icon={SlidersHorizontal} label="Filter and sort" onClick={() => setFiltering(true)} />
      </div>
      <div className="chips library-in-force">
        <p className="muted small" role="status">
          {matching.length < cards.length && `${matching.length.toLocaleString('en-US')} of `}
          {count(cards.length, 'episode')}
        </p>
        {inForce.map(([name, words]) => (
          <Chip key={name} icon={X} aria-label={`Remove filter: ${words}`} onClick={() => change({ [name]: '' })}>
            {words}
          </Chip>
        ))}
      </div>
      {ofShow && <ShowHeading card={ofShow} />}
      {matching.length > 0 ? (
        <EpisodeList cards={matching} />
      ) : (
        <Empty icon={SearchX} title="No episodes match" action={<Button onClick={clear}>Clear filters</Button>}>
          Try fewer words or fewer filters.
        </Empty>
      )}
      {filtering && (
        <FilterSheet
          cards={cards}
          filters={filters}
          matching={matching.length}
          onChange={change}
          onClose={() => setFiltering(false)}
        />
      )}
    </div>
  );
}
