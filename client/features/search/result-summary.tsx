import { useState, type ReactNode } from 'react';
import type { Hit } from '../../../shared/contract/search.ts';
import { isEntity } from '../../../shared/discovery/search/passages.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { tally } from './tally.ts';

const monthOf = (month: string): string =>
  new Date(`${month}-15`).toLocaleDateString(undefined, { month: 'short', year: 'numeric' });

function Breakdown({ hits }: { hits: Hit[] }): ReactNode {
  const change = useChangeQuery();
  const facets = [
    {
      name: 'Show',
      counts: tally(hits, (hit) => hit.feedId),
      label: (id: string) => hits.find((hit) => hit.feedId === id)?.feedTitle,
      filter: (show: string) => ({ show }),
    },
    {
      name: 'Time',
      counts: tally(hits, (hit) => hit.publishedAt?.slice(0, 7)).sort(([a], [b]) => b.localeCompare(a)),
      label: monthOf,
      filter: (month: string) => ({ since: `${month}-01` }),
    },
    {
      name: 'Speaker',
      counts: tally(hits, (hit) => hit.speaker),
      label: String,
      filter: (speaker: string) => ({ speaker }),
    },
  ];
  return facets.map(
    ({ name, counts, label, filter }) =>
      counts.length > 0 && (
        <div key={name} role="group" aria-label={`By ${name.toLowerCase()}`}>
          <h3 className="muted small">{name}</h3>
          <div className="chips">
            {counts.slice(0, 8).map(([key, amount]) => (
              <Chip key={key} onClick={() => change(filter(key))}>
                {label(key)} · {amount}
              </Chip>
            ))}
          </div>
        </div>
      ),
  );
}

/** The results that are showing, by show, time and speaker. Each part narrows the search. */
export function ResultSummary({ hits }: { hits: Hit[] }): ReactNode {
  const [open, setOpen] = useState(false);
  const placed = hits.filter((hit) => hit.episodeId && !isEntity(hit));
  if (placed.length === 0) return null;
  const distinct = (key: 'episodeId' | 'feedId'): number => new Set(placed.map((hit) => hit[key])).size;
  return (
    <details className="result-summary" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        From {count(distinct('episodeId'), 'episode')} of {count(distinct('feedId'), 'show')}
      </summary>
      {open && <Breakdown hits={placed} />}
    </details>
  );
}
