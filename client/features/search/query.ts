// The search as the address holds it, and the searches that this device remembers.
import { useSearchParams } from 'react-router';
import { PASSAGE_TYPES, type Filters } from '../../../shared/discovery/search/passages.ts';
import { preference } from '../../common/device/preference.ts';

export const FILTER_NAMES = ['type', 'show', 'since', 'speaker', 'grounded', 'limit'] as const;
export const LIMITS = [20, 50, 100, 200];
const MAX_RECENT = 8;

export const recentSearches = preference<string[]>('recent-searches', []);
/** Each saved search is a query string, so it keeps its filters. */
export const savedSearches = preference<string[]>('saved-searches', []);

export function rememberSearch(query: string): void {
  if (query) recentSearches.set([query, ...recentSearches.get().filter((each) => each !== query)].slice(0, MAX_RECENT));
}

export function useFilters(): Filters {
  const [query] = useSearchParams();
  const given = (name: string): string | undefined => query.get(name) || undefined;
  return {
    type: PASSAGE_TYPES.find((type) => type === given('type')),
    show: given('show'),
    since: given('since'),
    speaker: given('speaker'),
    grounded: given('grounded') === 'true' || undefined,
    limit: LIMITS.find((limit) => String(limit) === given('limit')) ?? 20,
  };
}

export function queryStringOf(q: string, filters: Filters): string {
  const given = Object.entries({ q, ...filters }).filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

/** How many filters leave something out. */
export const activeFilterCount = ({ limit: _limit, ...rest }: Filters): number =>
  Object.values(rest).filter(Boolean).length;
