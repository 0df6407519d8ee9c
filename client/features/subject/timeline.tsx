import type { ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { overTime } from '../../common/library/related.ts';
import { Section } from '../../common/ui/screen.tsx';

const MAX_BARS = 24;
const month = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric', timeZone: 'UTC' });

/** How many episodes there were when. It takes episodes in two different stretches to be worth drawing. */
export function Timeline({ cards }: { cards: EpisodeCard[] }): ReactNode {
  const { months, stretches } = overTime(cards, MAX_BARS);
  if (stretches.length < 2) return null;
  const most = Math.max(...stretches.map(({ episodes }) => episodes));
  const bars = stretches.map(({ from, episodes }) => ({ name: month.format(new Date(from)), episodes }));
  const inWords = (bar: (typeof bars)[number]): string =>
    `${months > 1 ? 'From ' : ''}${bar.name}: ${count(bar.episodes, 'episode')}`;
  const period = months === 1 ? 'month' : months === 3 ? 'quarter' : months === 12 ? 'year' : `${months / 12} years`;
  return (
    <Section title="Over time" action={<span className="muted small">Episodes per {period}</span>}>
      <div className="card column tight">
        <div
          className="subject-bars"
          role="img"
          aria-label={bars
            .filter(({ episodes }) => episodes > 0)
            .map(inWords)
            .join('. ')}
        >
          {bars.map((bar) => (
            <span
              key={bar.name}
              title={inWords(bar)}
              data-episodes={bar.episodes}
              style={{ height: `${(bar.episodes / most) * 100}%` }}
            />
          ))}
        </div>
        <div className="row apart muted small" aria-hidden>
          <span>{bars[0]?.name}</span>
          <span>{bars.at(-1)?.name}</span>
        </div>
      </div>
    </Section>
  );
}
