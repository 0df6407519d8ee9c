import { expect, test } from 'vitest';
import { overTime, similarEpisodes } from '../../../client/common/library/related.ts';
import { halvesOfShows, spreadAcrossShows, topicBands } from '../../../client/features/digest/picks.ts';
import { filterCards } from '../../../client/features/library/filters.ts';
import { insightsOn } from '../../../client/features/subject/insights-on.ts';
import type { Episode, EpisodeCard } from '../../../shared/contract/episodes.ts';

function card(title: string, topics = '', changes: Partial<EpisodeCard> = {}) {
  const about = topics.split(' ').flatMap((label) => (label ? { id: `topic:${label}`, label } : []));
  const plain = { feedId: 'show:a', publishedAt: null, source: 'transcript', people: [], organisations: [] };
  return { ...plain, id: `episode:${title}`, title, topics: about, ...changes } as EpisodeCard;
}
const titles = (cards: EpisodeCard[]) => cards.map(({ title }) => title);

test('a daily show does not crowd a weekly one out of the digest', () => {
  const cards = [card('a1'), card('a2'), card('a3'), card('b1', '', { feedId: 'show:b' })];
  expect(titles(spreadAcrossShows(cards, 3))).toEqual(['a1', 'b1', 'a2']);
});

test('a trend compares shares of episodes, and needs an earlier period', () => {
  const now = [card('1', 'tides soil bees'), card('2', 'tides soil trains')];
  const before = [card('3', 'soil bees tides'), card('4', 'soil bees'), card('5', 'soil bees'), card('6', 'soil bees')];
  const trends = Object.fromEntries(
    topicBands(now, { later: now, earlier: before }, 9).map(({ topic, trend }) => [topic.label, trend]),
  );
  expect(trends).toEqual({ tides: 'rising', soil: 'steady', bees: 'falling', trains: 'new' });
  expect(topicBands(now, { later: now, earlier: [] }, 1)).toMatchObject([
    { topic: { label: 'tides' }, episodes: 2, shows: 1, trend: null },
  ]);
});

test('in a back catalogue, a show that merely ended earlier makes no topic rise or fall', () => {
  const older = { feedId: 'show:b' };
  const cards = [card('1', 'tides'), card('2', 'tides'), card('3', 'soil', older), card('4', 'soil', older)];
  expect(topicBands(cards, halvesOfShows(cards), 9).map(({ trend }) => trend)).toEqual(['steady', 'steady']);
});

test('filters combine, undated episodes sort last either way, and nonsense filters nothing', () => {
  const cards = [
    card('10 Cafés', 'tides', { publishedAt: '2020-06-15T12:00:00.000Z' }),
    card('Undated', 'tides'),
    card('9 Bees', 'soil', { publishedAt: '2019-06-15T12:00:00.000Z', source: 'show-notes' }),
  ];
  const pick = (filters: object) => titles(filterCards(cards, filters));
  expect(pick({ sort: 'oldest' })).toEqual(['9 Bees', '10 Cafés', 'Undated']);
  expect(pick({ sort: 'title' })).toEqual(['9 Bees', '10 Cafés', 'Undated']);
  expect(pick({ sort: 'constructor', coverage: 'toString', from: 'soon' })).toEqual(['10 Cafés', '9 Bees', 'Undated']);
  expect(pick({ title: 'CAFE 10', topic: 'topic:tides' })).toEqual(['10 Cafés']);
  expect(pick({ topic: 'Soi' })).toEqual(['9 Bees']);
  expect(pick({ to: '2019-12-31' })).toEqual(['9 Bees']);
  expect(pick({ from: '2019-01-01', coverage: 'transcript' })).toEqual(['10 Cafés']);
});

test('a rare shared topic makes episodes more alike than a common one, and a shared host not at all', () => {
  const people = [{ id: 'person:maya', name: 'Maya', role: 'host' as const }];
  const cards = [
    card('own', 'money tides', { people }),
    card('a', 'money'),
    card('b', 'money'),
    card('c', 'tides'),
    card('d', '', { people }),
  ];
  expect(similarEpisodes(cards[0]!, cards, 9).map(({ card }) => card.title)).toEqual(['c', 'a', 'b']);
});

test('a timeline widens its bars until they fit', () => {
  const dated = (...days: string[]) => days.map((day) => card(day, '', { publishedAt: `${day}T00:00:00Z` }));
  const counts = (cards: EpisodeCard[]) => overTime(cards, 6).stretches.map(({ episodes }) => episodes);
  expect(counts([...dated('2020-01-31', '2020-01-01', '2020-03-01'), card('undated')])).toEqual([2, 0, 1]);
  expect(counts(dated('2020-01-01', '2020-12-01'))).toEqual([1, 0, 0, 1]);
  expect(overTime(dated('1970-01-02', '2099-01-01'), 6).stretches.length).toBeLessThanOrEqual(6);
});

test('a name is looked for as a whole word, and what a person said comes first', () => {
  const insight = (text: string, speakerId?: string) => ({
    text,
    topicIds: [],
    quotes: speakerId ? [{ text, speakerId }] : [],
  });
  const insights = [
    insight('Good tools matter'),
    insight('Go is quick'),
    insight('We left C++.'),
    insight('Hello', 'person:go'),
  ];
  const on = (id: string, label: string) =>
    insightsOn({ id, label }, { insights } as unknown as Episode).map(({ text }) => text);
  expect(on('person:go', 'Go')).toEqual(['Hello', 'Go is quick']);
  expect(on('topic:cpp', 'C++')).toEqual(['We left C++.']);
});
