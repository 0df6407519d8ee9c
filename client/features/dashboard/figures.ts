// The dashboard's numbers, from the device's own records.
import type { Cost } from '../../../shared/contract/budget.ts';
import type { EpisodeCard, Person } from '../../../shared/contract/episodes.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import { isOver } from '../../../shared/corpus/job.ts';

const DAY_MS = 86_400_000;
const MONTHS = 48;
export const TREND_DAYS = 90;

export const sumOf = <Item>(items: Item[], amount: (item: Item) => number | null): number =>
  items.reduce((sum, item) => sum + (amount(item) ?? 0), 0);

export function percent(part: number, whole: number): string {
  // The percentage is rounded down, so that 100% means all.
  return whole === 0 ? '–' : `${Math.floor((100 * part) / whole)}%`;
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export interface Coverage {
  episodes: number;
  /** `transcribed`, `fromNotes` and `unread` add up to `episodes`. */
  transcribed: number;
  fromNotes: number;
  unread: number;
  mapped: number;
  insights: number;
  grounded: number;
}

export function coverageOf(cards: EpisodeCard[]): Coverage {
  const unread = cards.filter(({ hasGi }) => !hasGi).length;
  const fromNotes = cards.filter(({ hasGi, source }) => hasGi && source === 'show-notes').length;
  return {
    episodes: cards.length,
    transcribed: cards.length - unread - fromNotes,
    fromNotes,
    unread,
    mapped: cards.filter(({ hasKg }) => hasKg).length,
    insights: sumOf(cards, ({ insightCount }) => insightCount),
    grounded: sumOf(cards, ({ groundedCount }) => groundedCount),
  };
}

/** Each show's coverage, with the show that has most episodes first. */
export function coverageByShow(cards: EpisodeCard[]): (Coverage & { id: string; title: string })[] {
  return [...grouped(cards, ({ feedId }) => feedId)]
    .map(([id, ofShow]) => ({ id, title: ofShow[0]?.feedTitle ?? '', ...coverageOf(ofShow) }))
    .sort((a, b) => b.episodes - a.episodes || a.title.localeCompare(b.title));
}

/** Coverage by month for up to four years that end with the newest episode, empty months included. */
export function coverageByMonth(cards: EpisodeCard[]): (Coverage & { month: string })[] {
  const byMonth = grouped(cards, ({ publishedAt }) => publishedAt?.slice(0, 7) ?? '');
  const months = [...byMonth.keys()].filter(Boolean).sort();
  const last = months.at(-1);
  if (!last) return [];
  const span = Array.from({ length: MONTHS }, (_, index) => {
    const start = new Date(`${last}-01T00:00:00Z`);
    start.setUTCMonth(start.getUTCMonth() - (MONTHS - 1 - index));
    return start.toISOString().slice(0, 7);
  });
  return span
    .slice(span.findIndex((month) => byMonth.has(month)))
    .map((month) => ({ month, ...coverageOf(byMonth.get(month) ?? []) }));
}

export interface Trend {
  id: string;
  label: string;
  recent: number;
  earlier: number;
}

/**
 * Topics in a larger share of the latest episodes than of those before. The window ends at the newest episode and not
 * today, so that a back catalogue has trends too.
 */
export function risingTopics(cards: EpisodeCard[], now: number): { until: string | null; topics: Trend[] } {
  const times = cards.map(({ publishedAt }) => Date.parse(publishedAt ?? ''));
  const end = times.reduce((newest, time) => (time > newest && time <= now + DAY_MS ? time : newest), -Infinity);
  const trends = new Map<string, Trend>();
  const sizes = { recent: 0, earlier: 0 };
  cards.forEach(({ topics }, index) => {
    const period = (['recent', 'earlier'] as const)[Math.floor((end - (times[index] ?? NaN)) / DAY_MS / TREND_DAYS)];
    if (!period) return;
    sizes[period]++;
    for (const { id, label } of topics) {
      const trend = trends.get(id) ?? { id, label, recent: 0, earlier: 0 };
      trend[period]++;
      trends.set(id, trend);
    }
  });
  const rise = ({ recent, earlier }: Trend): number => recent / sizes.recent - earlier / (sizes.earlier || 1);
  const topics = [...trends.values()]
    .filter((trend) => trend.recent > Math.max(1, trend.earlier) && rise(trend) > 0)
    .sort((a, b) => rise(b) - rise(a) || a.label.localeCompare(b.label));
  return { until: Number.isFinite(end) ? new Date(end).toISOString() : null, topics };
}

export type Voice = Person & { episodes: number; shows: Set<string> };

/** Hosts and guests by how many episodes they are heard in. */
export function topVoices(cards: EpisodeCard[]): Voice[] {
  const voices = new Map<string, Voice>();
  for (const { people, feedId } of cards) {
    for (const person of people.filter(({ role }) => role !== 'mentioned')) {
      const voice = voices.get(person.id) ?? { ...person, episodes: 0, shows: new Set() };
      voice.episodes++;
      voice.shows.add(feedId);
      if (person.role === 'host') voice.role = 'host';
      voices.set(person.id, voice);
    }
  }
  return [...voices.values()].sort((a, b) => b.episodes - a.episodes || a.name.localeCompare(b.name));
}

export interface Day {
  day: string;
  usd: number;
  succeeded: number;
  failed: number;
  cancelled: number;
}

/** The days that end with `today`, oldest first. `dayOf` gives a moment's day in the operator's zone. */
export function lastDays(
  length: number,
  today: string,
  jobs: Job[],
  costs: Cost[],
  dayOf: (at: string) => string,
): Day[] {
  const jobsByDay = grouped(jobs.filter(isOver), ({ endedAt, createdAt }) => dayOf(endedAt ?? createdAt));
  const costsByDay = grouped(costs, ({ day }) => day);
  return Array.from({ length }, (_, index) => {
    const day = new Date(Date.parse(today) - (length - 1 - index) * DAY_MS).toISOString().slice(0, 10);
    const ended = (state: Job['state']): number => jobsByDay.get(day)?.filter((job) => job.state === state).length ?? 0;
    const usd = sumOf(costsByDay.get(day) ?? [], (cost) => cost.usd);
    return { day, usd, succeeded: ended('succeeded'), failed: ended('failed'), cancelled: ended('cancelled') };
  });
}

/** Each show's cost, highest first. The id is empty for costs that belong to no show. */
export function costByShow(costs: Cost[]): { id: string; usd: number }[] {
  return [...grouped(costs, ({ feedId }) => feedId ?? '')]
    .map(([id, ofShow]) => ({ id, usd: sumOf(ofShow, ({ usd }) => usd) }))
    .filter(({ usd }) => usd > 0)
    .sort((a, b) => b.usd - a.usd);
}

export function secondsOf({ startedAt, endedAt }: Job): number | null {
  return startedAt && endedAt ? Math.max(0, Date.parse(endedAt) - Date.parse(startedAt)) / 1000 : null;
}
