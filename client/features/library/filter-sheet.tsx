import { useMemo, useState, type ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { kindOf } from '../../../shared/corpus/ids.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { commonMentions } from '../../common/library/related.ts';
import { Button, Chip, Field } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { COVERAGES, hasWords, SORTS, type Filters } from './filters.ts';

const TOPICS_SHOWN = 8;

interface FilterSheetProps {
  cards: EpisodeCard[];
  filters: Filters;
  matching: number;
  onChange: (changes: Filters) => void;
  onClose: () => void;
}

function TopicChoice({
  cards,
  filters,
  onChange,
}: Pick<FilterSheetProps, 'cards' | 'filters' | 'onChange'>): ReactNode {
  const [typed, setTyped] = useState('');
  const { show, topic } = filters;
  const topics = useMemo(
    () =>
      commonMentions(cards.filter(({ feedId }) => !show || feedId === show)).filter(({ id }) => kindOf(id) === 'topic'),
    [cards, show],
  );
  const isWanted = hasWords(typed);
  const offered = topics.filter(({ label }) => isWanted(label)).slice(0, TOPICS_SHOWN);
  const chosen = topics.filter((each) => each.id === topic && !offered.includes(each));
  return (
    <div className="column tight">
      <Field label="Topic">
        <input
          type="search"
          placeholder="Find a topic"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      <div className="chips">
        {[...chosen, ...offered].map(({ id, label }) => (
          <Chip key={id} pressed={id === topic} onClick={() => onChange({ topic: id === topic ? '' : id })}>
            {label}
          </Chip>
        ))}
      </div>
      {offered.length === 0 && <p className="muted small">No topic has those words.</p>}
    </div>
  );
}

export function FilterSheet({ cards, filters: given, matching, onChange, onClose }: FilterSheetProps): ReactNode {
  // The address lags behind, and a date box that is given its old value back starts over.
  const [filters, setFilters] = useState(given);
  const change = (changes: Filters): void => {
    setFilters({ ...filters, ...changes });
    onChange(changes);
  };
  const bound = (name: keyof Filters): { value: string; onChange: (event: { target: { value: string } }) => void } => ({
    value: filters[name] ?? '',
    onChange: ({ target }) => change({ [name]: target.value }),
  });
  const shows = new Map(cards.map(({ feedId, feedTitle }) => [feedId, { words: feedTitle }]));
  const options = (choices: Iterable<[string, { words: string }]>): ReactNode =>
    Array.from(choices, ([value, { words }]) => (
      <option key={value} value={value}>
        {words}
      </option>
    ));
  return (
    <Sheet title="Filter and sort" onClose={onClose}>
      <div className="library-pair">
        <Field label="Order">
          <select {...bound('sort')}>{options(SORTS)}</select>
        </Field>
        <Field label="Coverage">
          <select {...bound('coverage')}>
            <option value="">Any</option>
            {options(COVERAGES)}
          </select>
        </Field>
      </div>
      <Field label="Show">
        <select {...bound('show')}>
          <option value="">All shows</option>
          {options([...shows].sort(([, a], [, b]) => a.words.localeCompare(b.words)))}
        </select>
      </Field>
      <div className="library-pair">
        <Field label="From">
          <input type="date" {...bound('from')} />
        </Field>
        <Field label="Until">
          <input type="date" {...bound('to')} />
        </Field>
      </div>
      <TopicChoice cards={cards} filters={filters} onChange={change} />
      <Button kind="primary" onClick={onClose}>
        Show {count(matching, 'episode')}
      </Button>
    </Sheet>
  );
}
