import type { ReactNode } from 'react';
import { paths } from '../../../shared/platform/paths.ts';
import { count, dollars, duration } from '../../../shared/platform/text/format.ts';
import { dayIn } from '../../../shared/understanding/budget.ts';
import { Chart } from './bar-chart.tsx';
import { costByShow, lastDays, percent, secondsOf, sumOf, type Day } from './figures.ts';
import { Ranking, Totals } from './parts.tsx';
import { DAYS, type Records } from './records.ts';

const TIMED_JOBS = 20;

const dayFormat = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', timeZone: 'UTC' });
const dayLabel = ({ day }: Day): string => dayFormat.format(new Date(day));

export function PipelineView({ jobs, costs, cards, budget, now }: Records): ReactNode {
  const timeZone = budget?.timeZone ?? 'UTC';
  const days = lastDays(DAYS, dayIn(timeZone, new Date(now)), jobs, costs, (at) => dayIn(timeZone, new Date(at)));
  const total = (key: Exclude<keyof Day, 'day'>): number => sumOf(days, (day) => day[key]);
  const ended = total('succeeded') + total('failed') + total('cancelled');
  // Hours of listening would flatten every other bar.
  const timed = jobs.filter((job) => !job.listening && secondsOf(job) !== null).slice(-TIMED_JOBS);
  const median = timed.map((job) => secondsOf(job) ?? 0).sort((a, b) => a - b)[Math.floor(timed.length / 2)];
  const recentCosts = costs.filter(({ day }) => day >= (days[0]?.day ?? ''));
  const shows = costByShow(recentCosts);
  const titles = new Map(cards.map(({ feedId, feedTitle }) => [feedId, feedTitle]));
  const unknown = recentCosts.some(({ usd }) => usd === null) ? ' Some runs did not report their cost.' : '';
  return (
    <>
      <Totals
        totals={{
          Jobs: ended.toLocaleString('en-US'),
          Succeeded: percent(total('succeeded'), ended),
          Spent: dollars(total('usd')),
        }}
      />
      <Chart
        title="Jobs by day"
        summary={`In the last ${DAYS} days ${count(ended, 'job')} ended, of which ${total('failed')} failed.`}
        rows={days}
        by="Day"
        label={dayLabel}
        series={[
          { name: 'Succeeded', token: 'good', value: ({ succeeded }) => succeeded },
          { name: 'Failed', token: 'bad', value: ({ failed }) => failed },
          { name: 'Cancelled', token: 'kind-quote', value: ({ cancelled }) => cancelled },
        ]}
      />
      {median !== undefined && (
        <Chart
          title="How long jobs took"
          summary={`The latest ${count(timed.length, 'job')}; a typical one took ${duration(median)}.`}
          rows={timed}
          by="Job"
          label={({ title }) => (title.length > 16 ? `${title.slice(0, 15).trimEnd()}…` : title)}
          series={[{ name: 'Took', token: 'accent', value: (job) => secondsOf(job) ?? 0 }]}
          format={(seconds) => (seconds < 10 ? `${Number(seconds.toFixed(1))} s` : duration(seconds))}
        />
      )}
      <Chart
        title="Cost by day"
        summary={`${dollars(days.at(-1)?.usd ?? 0)} today, of a daily budget of ${dollars(budget?.dailyUsd ?? null)}.${unknown}`}
        rows={days}
        by="Day"
        label={dayLabel}
        series={[{ name: 'Cost', token: 'accent', value: ({ usd }) => usd }]}
        format={dollars}
        limit={budget && { name: 'Budget', value: budget.dailyUsd }}
      />
      {shows.length > 0 && (
        <Ranking
          title="Cost by show"
          ranks={shows.map(({ id, usd }) => ({
            id,
            name: titles.get(id) ?? (id ? 'A show that is not in the library' : 'Searches, answers and other work'),
            figure: dollars(usd),
            share: usd / total('usd'),
            link: titles.has(id) ? paths.library({ show: id }) : paths.activity(),
          }))}
        />
      )}
    </>
  );
}
