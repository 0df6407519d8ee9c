import './search.css';
import { Bookmark, BookmarkCheck, Link2, SlidersHorizontal } from 'lucide-react';
import { memo, useCallback, useDeferredValue, useEffect, useRef, useState, type ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { parseAddress } from '../../../shared/platform/addresses/address.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { useStore } from '../../common/device/hooks.ts';
import { useQueryText } from '../../common/navigation/query-text.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { FilterPanel } from './filter-panel.tsx';
import { PastSearches, toggleSaved } from './past-searches.tsx';
import { QueryBox } from './query-box.tsx';
import { activeFilterCount, FILTER_NAMES, queryStringOf, rememberSearch, savedSearches, useFilters } from './query.ts';
import { Results } from './results.tsx';
import { submitSearch, useSearch } from './use-device-search.ts';

const Refinements = memo(({ query }: { query: string }): ReactNode => {
  const filters = useFilters();
  const change = useChangeQuery();
  const [filtering, setFiltering] = useState(false);
  const queryString = queryStringOf(query, filters);
  const saved = useStore(savedSearches).includes(queryString);
  const narrowed = activeFilterCount(filters);
  return (
    <>
      <div className="chips">
        <span className="search-filters-toggle">
          <Chip icon={SlidersHorizontal} aria-expanded={filtering} onClick={() => setFiltering(!filtering)}>
            Filters{narrowed > 0 && ` · ${narrowed}`}
          </Chip>
        </span>
        {narrowed > 0 && (
          <Chip onClick={() => change(Object.fromEntries(FILTER_NAMES.map((name) => [name, null])))}>
            Clear filters
          </Chip>
        )}
        {query && (
          <Chip icon={saved ? BookmarkCheck : Bookmark} pressed={saved} onClick={() => toggleSaved(queryString)}>
            {saved ? 'Saved' : 'Save'}
          </Chip>
        )}
      </div>
      <div className="search-filters-holder" data-open={filtering}>
        <FilterPanel />
      </div>
    </>
  );
});

function SearchPane(): ReactNode {
  const [text, setText] = useQueryText('q');
  const query = text.trim();
  const filters = useFilters();
  const navigate = useNavigate();
  const isAddress = parseAddress(query) !== null;
  useSearch({ query, filters });
  const type = (typed: string): void => {
    // The search is submitted ahead of the render, so that the worker searches meanwhile.
    submitSearch({ query: typed.trim(), filters });
    setText(typed);
  };

  const latest = useRef(query);
  useEffect(() => {
    latest.current = query;
  });
  const remember = useCallback(() => rememberSearch(latest.current), []);

  return (
    <div className="search">
      <div className="search-query column">
        <QueryBox
          label="Search"
          placeholder="Ideas, quotes, people…"
          text={text}
          onChange={type}
          onSubmit={isAddress ? () => void navigate(paths.open(query)) : remember}
        />
        <Refinements query={useDeferredValue(query)} />
      </div>
      <div className="column">
        {isAddress ? (
          <Link className="button" to={paths.open(query)}>
            <Link2 size={18} aria-hidden /> Open this address
          </Link>
        ) : query ? (
          <Results onUse={remember} />
        ) : (
          <PastSearches />
        )}
      </div>
    </div>
  );
}

export default function SearchScreen(): ReactNode {
  return (
    <Screen title="Search">
      <SearchPane />
    </Screen>
  );
}
