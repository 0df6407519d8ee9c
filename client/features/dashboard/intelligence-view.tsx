import type { ReactNode } from 'react';
import { paths } from '../../../shared/platform/paths.ts';
import { count, date } from '../../../shared/platform/text/format.ts';
import { coverageByShow, coverageOf, percent, risingTopics, topVoices, TREND_DAYS } from './figures.ts';
import { Ranking, Totals } from './parts.tsx';
import type { Records } from './records.ts';

const LONGEST_RANKING = 30;

const subjectLink = (subject: string): string =>
  `?${new URLSearchParams({ view: 'intelligence', subject }).toString()}`;

export function IntelligenceView({ cards, now }: Records): ReactNode {
  const { insights, grounded } = coverageOf(cards);
  const { until, topics } = risingTopics(cards, now);
  const rising = topics.slice(0, LONGEST_RANKING);
  const mostRecent = Math.max(...rising.map(({ recent }) => recent));
  const voices = topVoices(cards);
  return (
    <>
      <Totals
        totals={{
          Insights: insights.toLocaleString('en-US'),
          'With a quote': percent(grounded, insights),
          Voices: voices.length.toLocaleString('en-US'),
        }}
      />
      <Ranking
        title="Rising topics"
        note={
          rising.length > 0
            ? `Episodes in the ${TREND_DAYS} days to ${date(until)}, against the ${TREND_DAYS} days before.`
            : 'None yet. A topic rises when recent episodes keep coming back to it.'
        }
        ranks={rising.map(({ id, label, recent, earlier }) => ({
          id,
          name: label,
          figure: earlier > 0 ? `${recent}, up from ${earlier}` : `${recent}, new`,
          share: recent / mostRecent,
          link: subjectLink(id),
        }))}
      />
      <Ranking
        title="Top voices"
        note={voices.length > 0 ? undefined : 'No episode names its hosts or guests yet.'}
        ranks={voices.slice(0, LONGEST_RANKING).map(({ id, name, role, episodes, shows }) => ({
          id,
          name,
          figure: count(episodes, 'episode'),
          detail: `${role === 'host' ? 'Host' : 'Guest'}${shows.size > 1 ? `, heard on ${shows.size} shows` : ''}`,
          share: episodes / (voices[0]?.episodes ?? 1),
          link: subjectLink(id),
        }))}
      />
      {insights > 0 && (
        <Ranking
          title="Grounded insights, by show"
          note="An insight is grounded when its quote stands word for word in the transcript."
          ranks={coverageByShow(cards)
            .filter((show) => show.insights > 0)
            .map((show) => ({
              id: show.id,
              name: show.title,
              figure: percent(show.grounded, show.insights),
              detail: `${show.grounded.toLocaleString('en-US')} of ${count(show.insights, 'insight')}`,
              share: show.grounded / show.insights,
              link: paths.library({ show: show.id }),
            }))}
        />
      )}
    </>
  );
}
