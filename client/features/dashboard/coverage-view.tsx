import type { ReactNode } from 'react';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { Chart } from './bar-chart.tsx';
import { coverageByMonth, coverageByShow, coverageOf, percent, sumOf } from './figures.ts';
import { Ranking, Totals } from './parts.tsx';
import type { Records } from './records.ts';
import { SearchIndex } from './search-index.tsx';

const monthFormat = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric', timeZone: 'UTC' });

export function CoverageView({ cards, stack }: Records): ReactNode {
  const all = coverageOf(cards);
  const months = coverageByMonth(cards);
  const charted = sumOf(months, ({ episodes }) => episodes);
  const others = all.episodes - charted;
  return (
    <>
      <Totals
        totals={{
          Episodes: all.episodes.toLocaleString('en-US'),
          'Read in full': percent(all.transcribed, all.episodes),
          'In the graph': percent(all.mapped, all.episodes),
        }}
      />
      {months.length > 0 && (
        <Chart
          title="Episodes by month"
          summary={`${count(charted, 'episode')} in ${count(months.length, 'month')}${others > 0 ? `; ${others} older or undated` : ''}.`}
          rows={months}
          by="Month"
          label={({ month }) => monthFormat.format(new Date(`${month}-01T00:00:00Z`))}
          series={[
            { name: 'Read in full', token: 'accent', value: ({ transcribed }) => transcribed },
            { name: 'Show notes only', token: 'kind-show', value: ({ fromNotes }) => fromNotes },
            { name: 'No insights', token: 'kind-quote', value: ({ unread }) => unread },
          ]}
        />
      )}
      {cards.length > 0 && (
        <Ranking
          title="Read in full, by show"
          ranks={coverageByShow(cards).map(({ id, title, episodes, transcribed, fromNotes, unread }) => ({
            id,
            name: title,
            figure: `${transcribed} of ${episodes}`,
            detail: [fromNotes && `${fromNotes} from show notes`, unread && `${unread} with no insights`]
              .filter(Boolean)
              .join(' · '),
            share: transcribed / episodes,
            link: paths.library({ show: id }),
          }))}
        />
      )}
      {stack && <SearchIndex stack={stack} />}
    </>
  );
}
