import { Bookmark, History, Search, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { useStore } from '../../common/device/hooks.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Empty } from '../../common/ui/states.tsx';
import { recentSearches, savedSearches } from './query.ts';
import { TopicIdeas } from './topic-ideas.tsx';

export function toggleSaved(queryString: string): void {
  const others = savedSearches.get().filter((each) => each !== queryString);
  savedSearches.set(others.length < savedSearches.get().length ? others : [queryString, ...others]);
}

/** What the screen shows before anything is typed. */
export function PastSearches(): ReactNode {
  const [saved, recent] = [useStore(savedSearches), useStore(recentSearches)];
  return (
    <>
      {saved.length + recent.length === 0 && (
        <Empty icon={Search} title="Search all you have">
          Insights, quotes, topics, people and your notes. It works offline, and forgives typos.
        </Empty>
      )}
      {saved.length > 0 && (
        <Section title="Saved">
          <ul className="list">
            {saved.map((queryString) => {
              const query = new URLSearchParams(queryString);
              const filtered = [...query.keys()].some((name) => name !== 'q' && name !== 'limit');
              return (
                <li key={queryString} className="row">
                  <Link className="item" to={`${paths.search()}?${queryString}`}>
                    <Bookmark size={18} aria-hidden /> {query.get('q')}{' '}
                    {filtered && <span className="muted small">filtered</span>}
                  </Link>
                  <IconButton icon={X} label={`Forget ${query.get('q')}`} onClick={() => toggleSaved(queryString)} />
                </li>
              );
            })}
          </ul>
        </Section>
      )}
      {recent.length > 0 && (
        <Section
          title="Recent"
          action={
            <Button kind="quiet" onClick={() => recentSearches.set([])}>
              Clear
            </Button>
          }
        >
          <ul className="list">
            {recent.map((query) => (
              <li key={query}>
                <Link className="item" to={paths.search(query)}>
                  <History size={18} aria-hidden /> {query}
                </Link>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <TopicIdeas pathOf={paths.search} />
    </>
  );
}
