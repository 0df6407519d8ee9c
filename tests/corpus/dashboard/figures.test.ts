import { expect, test } from 'vitest';
import { concernsOf } from '../../../client/features/dashboard/concerns.ts';
import {
  costByShow,
  coverageByMonth,
  lastDays,
  percent,
  risingTopics,
  topVoices,
} from '../../../client/features/dashboard/figures.ts';
import type { Cost } from '../../../shared/contract/budget.ts';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import { dayIn } from '../../../shared/understanding/budget.ts';

const NOW = Date.parse('2026-03-31T12:00:00Z');

const card = (day: string | null, topics: string[] = [], changes: Partial<EpisodeCard> = {}) =>
  ({
    feedId: 'show:a',
    publishedAt: day && `${day}T12:00:00.000Z`,
    source: 'transcript',
    hasGi: true,
    topics: topics.map((label) => ({ id: `topic:${label}`, label })),
    people: [],
    ...changes,
  }) as EpisodeCard;
const job = (id: string, state: Job['state'], at: string, changes: Partial<Job> = {}) =>
  ({ id, title: id, feedId: id, state, createdAt: at, endedAt: at, error: 'No feed.', ...changes }) as Job;
const cost = (day: string, usd: number | null, feedId: string | null = null) => ({ day, usd, feedId }) as Cost;

test('months run to the newest episode with the empty ones in place, and undated episodes are in none', () => {
  const cards = [
    card('2025-12-31'),
    card('2026-02-01', [], { source: 'show-notes' }),
    card('2026-02-09', [], { hasGi: false }),
    card(null),
  ];
  expect(coverageByMonth(cards)).toMatchObject([
    { month: '2025-12', episodes: 1, transcribed: 1 },
    { month: '2026-01', episodes: 0 },
    { month: '2026-02', episodes: 2, transcribed: 0, fromNotes: 1, unread: 1 },
  ]);
  expect(coverageByMonth([card('2001-01-01'), card('2024-03-01'), card('2026-02-01')])).toHaveLength(24);
  expect([percent(999, 1000), percent(0, 0)]).toEqual(['99%', '–']);
});

test('topics rise against the months before the newest episode, however long ago that was', () => {
  const cards = [
    card('2020-06-01', ['tides', 'soil', 'once']),
    card('2020-05-01', ['tides', 'soil']),
    card('2020-02-01', ['soil', 'tides']),
    card('2020-01-15', ['soil']),
    card('2099-01-01', ['misdated']),
    card(null, ['tides']),
  ];
  expect(risingTopics(cards, NOW)).toEqual({
    until: '2020-06-01T12:00:00.000Z',
    topics: [{ id: 'topic:tides', label: 'tides', recent: 2, earlier: 1 }],
  });
  expect(risingTopics([card(null, ['tides'])], NOW)).toEqual({ until: null, topics: [] });
});

test('a voice is someone who is heard, not someone who is mentioned', () => {
  const people = (role: 'host' | 'guest') => [
    { id: 'person:ann', name: 'Ann', role },
    { id: 'person:bo', name: 'Bo', role: 'mentioned' as const },
  ];
  const cards = [
    card(null, [], { people: people('guest') }),
    card(null, [], { people: people('host'), feedId: 'show:b' }),
  ];
  expect(topVoices(cards)).toMatchObject([
    { name: 'Ann', role: 'host', episodes: 2, shows: new Set(['show:a', 'show:b']) },
  ]);
});

test("days are the operator's, and an unknown cost adds nothing", () => {
  const jobs = [job('a', 'succeeded', '2026-03-30T20:00:00Z'), job('b', 'failed', '2026-03-30T02:00:00Z')];
  const costs = [cost('2026-03-31', 0.25, 'show:a'), cost('2026-03-31', null, 'show:b'), cost('2026-03-31', 0.5)];
  expect(lastDays(2, '2026-03-31', jobs, costs, (at) => dayIn('Asia/Tokyo', new Date(at)))).toEqual([
    { day: '2026-03-30', usd: 0, succeeded: 0, failed: 1, cancelled: 0 },
    { day: '2026-03-31', usd: 0.75, succeeded: 1, failed: 0, cancelled: 0 },
  ]);
  expect(costByShow(costs)).toEqual([
    { id: '', usd: 0.5 },
    { id: 'show:a', usd: 0.25 },
  ]);
});

test('the briefing names a failure until its show has run again, a pause, and a budget that is nearly spent', () => {
  const at = '2026-03-30T00:00:00Z';
  const concerns = concernsOf({
    now: NOW,
    cards: [],
    jobs: [
      job('Stale', 'failed', '2026-03-01T00:00:00Z'),
      job('Mended', 'failed', at),
      job('Mended', 'succeeded', at),
      job('Broken', 'failed', at),
      job('Broken', 'succeeded', at, {
        listening: { heardSeconds: 9, totalSeconds: 9, secondsLeft: null, paused: false },
      }),
      job('Dear', 'running', at, { paused: true }),
    ],
    costs: [cost('2026-03-30', 5), cost('2026-03-31', 0.9)],
    subscriptions: [],
    budget: { dailyUsd: 1, timeZone: 'UTC', liftedOn: null },
    stack: undefined,
  });
  expect(concerns.map(({ text }) => text)).toEqual([
    'Broken failed: No feed.',
    'Dear is paused at the daily budget',
    '$0.90 spent today, of a budget of $1.00',
  ]);
});
