// The briefing: what needs attention, most urgent first, each with where to deal with it.
import type { Job } from '../../../shared/contract/jobs.ts';
import { FAILING_AFTER } from '../../../shared/corpus/feeds/following.ts';
import { isOver, nameOf } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count, dollars } from '../../../shared/platform/text/format.ts';
import { dayIn } from '../../../shared/understanding/budget.ts';
import { coverageOf, sumOf } from './figures.ts';
import type { Records } from './records.ts';

const FAILURES_SHOWN = 3;
const WEEK_MS = 7 * 86_400_000;

export interface Concern {
  tone: 'bad' | 'warn' | 'plain';
  text: string;
  link: string;
}

/** A failure is dealt with once the same show has been run again. Listening and adding do not stand in for each other. */
function openFailures(jobs: Job[], now: number): Job[] {
  const latest = new Map(jobs.map((job) => [`${job.feedId} ${Boolean(job.listening)}`, job]));
  return [...latest.values()]
    .filter(
      ({ state, retriedAs, createdAt }) => state === 'failed' && !retriedAs && now - Date.parse(createdAt) < WEEK_MS,
    )
    .slice(-FAILURES_SHOWN);
}

function budgetConcern({ budget, costs, now }: Records): Concern[] {
  if (!budget) return [];
  const today = dayIn(budget.timeZone, new Date(now));
  const spent = sumOf(costs, ({ day, usd }) => (day === today ? usd : 0));
  if (spent === 0 || spent < budget.dailyUsd * 0.8) return [];
  const text = `${dollars(spent)} spent today, of a budget of ${dollars(budget.dailyUsd)}`;
  return [{ tone: spent > budget.dailyUsd ? 'bad' : 'warn', text, link: `${paths.dashboard()}?view=pipeline` }];
}

export function concernsOf(records: Records): Concern[] {
  const { stack, jobs, cards, subscriptions, now } = records;
  const { fromNotes, unread } = coverageOf(cards);
  const beingHeard = sumOf(jobs, (job) => (job.listening && !isOver(job) ? (job.total ?? 0) - job.done : 0));
  const failing = subscriptions.filter(({ failures }) => failures >= FAILING_AFTER);
  const when = (applies: unknown, tone: Concern['tone'], text: string, link: string): Concern[] =>
    applies ? [{ tone, text, link }] : [];
  const ofJob = (job: Job, tone: Concern['tone'], text: string): Concern => ({
    tone,
    text: `${nameOf(job)} ${text}`,
    link: paths.job(job.id),
  });
  const coverage = paths.dashboard();
  return [
    ...when(stack?.problem, 'bad', stack?.problem?.detail ?? '', paths.settings('stack')),
    ...openFailures(jobs, now).map((job) => ofJob(job, 'bad', `failed: ${job.error ?? 'no reason was given'}`)),
    ...jobs.filter(({ paused }) => paused).map((job) => ofJob(job, 'warn', 'is paused at the daily budget')),
    ...budgetConcern(records),
    ...when(failing.length, 'warn', `${count(failing.length, 'feed')} cannot be read`, paths.settings('feeds')),
    ...when(unread, 'plain', `${count(unread, 'episode has', 'episodes have')} no insights yet`, coverage),
    ...when(
      fromNotes > beingHeard && stack?.can.listen,
      'plain',
      `${count(fromNotes - beingHeard, 'episode has', 'episodes have')} only show notes. Open one, or its show, to have Earshot listen.`,
      `${paths.library()}?coverage=show-notes`,
    ),
  ];
}
