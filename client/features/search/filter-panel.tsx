import { memo, type ReactNode } from 'react';
import type { Filters } from '../../../shared/discovery/search/passages.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { useQueryText } from '../../common/navigation/query-text.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Field, Toggle } from '../../common/ui/controls.tsx';
import { LIMITS, useFilters } from './query.ts';
import { TYPE_NAMES } from './result-list.tsx';

/** The panel is memoised, since it has an option for every show, and typing a query changes nothing in it. */
export const FilterPanel = memo((): ReactNode => {
  const filters = useFilters();
  const change = useChangeQuery();
  const set = (name: keyof Filters, value: string): void => change({ [name]: value }, { replace: true });
  const shows = useLiveQuery(() => db.shows.toCollection().sortBy('title'), [], []);
  const [speaker, setSpeaker] = useQueryText('speaker');
  const choice = (name: 'type' | 'show' | 'limit', label: string, options: [string, string][]): ReactNode => (
    <Field label={label}>
      <select value={filters[name] ?? ''} onChange={(event) => set(name, event.target.value)}>
        {options.map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
      </select>
    </Field>
  );
  return (
    <div className="search-filters">
      {choice('type', 'Type', [['', 'Everything'], ...Object.entries(TYPE_NAMES)])}
      {choice('show', 'Show', [['', 'All shows'], ...shows.map(({ id, title }): [string, string] => [id, title])])}
      <Field label="Since">
        <input type="date" value={filters.since ?? ''} onChange={(event) => set('since', event.target.value)} />
      </Field>
      <Field label="Speaker">
        <input value={speaker} placeholder="Anyone" onChange={(event) => setSpeaker(event.target.value)} />
      </Field>
      {choice(
        'limit',
        'Results',
        LIMITS.map((limit) => [String(limit), `Up to ${limit}`]),
      )}
      <Toggle checked={Boolean(filters.grounded)} onChange={(on) => set('grounded', on ? 'true' : '')}>
        Grounded only <span className="muted small">(backed by a transcript)</span>
      </Toggle>
    </div>
  );
});
