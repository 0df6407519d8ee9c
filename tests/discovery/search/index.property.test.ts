import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { db } from '../../../client/common/device/database.ts';
import { findingsOf, groupFindings, readQuestion } from '../../../client/features/search/explore.ts';
import { PassageIndex } from '../../../client/features/search/passage-index.ts';
import { StoredIndex } from '../../../client/features/search/stored-index.ts';
import { originOf, passagesOfEpisode, passagesOfTranscript } from '../../../shared/discovery/search/passages.ts';
import { queryTermsOf, rangesOf, termsOf } from '../../../shared/discovery/search/terms.ts';
import { episodeSaying } from '../../support/episodes.ts';

function indexOf(...episodes: ReturnType<typeof episodeSaying>[]) {
  const index = new PassageIndex();
  for (const episode of episodes) index.put(episode.id, '1', passagesOfEpisode(episode), originOf(episode));
  return index;
}
const textsFor = (index: PassageIndex, query: string, filters = {}) =>
  index.search(query, { limit: 20, ...filters }).hits.map((hit) => hit.text);

test.each([
  ['cafe creme', 'Le café crème du matin'],
  ['CAFÉ', 'A cafe by the sea'],
  ['strasse', 'Die Straße war leer'],
  ['dac nhan', 'Đắc nhân tâm'],
  ['istanbul', 'İstanbul gecesi'],
  ['東京', '明日は東京都に行きます'],
  ['猫', '私の好きな猫'],
  ['ภาษาไทย', 'เรียนภาษาไทยทุกวัน'],
  ['python', '今日はPythonの話'],
  ['שלום', 'שָׁלוֹם עולם'],
  ['c++', 'We rewrote it in C++ last year'],
  ['orchestr', 'Orchestration is the hard part'],
  ['pipelines', 'One pipeline is enough'],
  ['pyhton', 'Python is everywhere'],
  ['kubernets', 'Kubernetes is heavy'],
  ['homme', 'L’homme qui plantait des arbres'],
])('"%s" finds "%s"', (query, text) => {
  expect(textsFor(indexOf(episodeSaying(1, [text, 'Something else in C entirely'])), query)).toEqual([text]);
});

test('an insight, its quote and the transcript around it are one result, and so is a topic of two episodes', () => {
  const said = 'Compost needs air more than it needs heat.';
  const topics = [{ id: 'topic:compost', label: 'compost' }];
  const index = indexOf(episodeSaying(1, [said], { topics }), episodeSaying(2, ['Other words'], { topics }));
  const segment = { text: `Well. ${said} Really.`, speaker: null, startSeconds: 0, endSeconds: 9 };
  index.put('transcript', '1', passagesOfTranscript('episode:1', [segment]));
  const { hits } = index.search('compost', { limit: 20 });
  expect(hits.map(({ type }) => type)).toEqual(['topic', 'insight']);
});

test('each filter narrows the results', () => {
  const index = indexOf(
    episodeSaying(1, ['Old rain'], { feedId: 'show:a', publishedAt: '2025-01-01T00:00:00.000Z' }, 'Nora Lindqvist'),
    episodeSaying(2, ['New rain'], { feedId: 'show:b', title: 'Rain' }, 'Tomas Okafor'),
  );
  expect(textsFor(index, 'rain', { type: 'episode' })).toEqual(['Rain']);
  expect(textsFor(index, 'rain', { show: 'show:a' })).toEqual(['Old rain']);
  expect(textsFor(index, 'rain', { speaker: 'nora' })).toEqual(['Old rain']);
  expect(textsFor(index, 'rain', { since: '2025-06-01', grounded: true })).toEqual(['New rain']);
  expect(textsFor(index, 'rain', { limit: 1 })).toEqual(['Rain']);
});

test('any text is found by itself, and its highlights are in order', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', maxLength: 20 }), (text) => {
      const terms = queryTermsOf(text);
      expect(termsOf(text)).toEqual(expect.arrayContaining(terms));
      const edges = rangesOf(text, terms).flat();
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
      expect(edges.length > 0).toBe(terms.length > 0);
    }),
  );
});

beforeEach(() => db.transaction('rw', db.tables, () => Promise.all(db.tables.map((table) => table.clear()))));

test('the stored index reads only what changed, also after a relaunch', async () => {
  const stored = (number: number, text: string, revision = number) => ({ ...episodeSaying(number, [text]), revision });
  await db.episodes.bulkPut(Array.from({ length: 30 }, (_, number) => stored(number, `Harvest ${number}`)));
  const first = new StoredIndex();
  expect(await first.catchUp()).toBe(30);
  await first.saveIfWorthIt();

  await db.episodes.bulkPut([stored(30, 'Quince jam'), stored(3, 'Medlar jam', 31)]);
  await db.episodes.delete('episode:4');
  await db.notes.put({ id: 'topic:jam', label: 'jam', text: 'Try this jam', tags: ['autumn'], updatedAt: '' });
  const reads = vi.spyOn(db.episodes, 'get');
  const relaunched = new StoredIndex();
  await relaunched.catchUp();
  expect(reads).toHaveBeenCalledTimes(2);
  expect(textsFor(relaunched.index, 'jam').sort()).toEqual(['Medlar jam', 'Quince jam', 'Try this jam #autumn']);
  expect(textsFor(relaunched.index, 'harvest', { limit: 100 })).toHaveLength(28);
});

test.each([
  ['What do my podcasts say about soil health?', { about: 'soil health' }],
  ['what does Nora say about tides', { about: 'tides', speaker: 'Nora' }],
  ['Who talks about bees?', { about: 'bees' }],
  ['How do I start composting?', { about: 'start composting' }],
  ['night trains', { about: 'night trains' }],
])('the question "%s" is understood', (question, meaning) => expect(readQuestion(question)).toEqual(meaning));

test('an answer has only grounded insights, and no episode drowns the others', () => {
  const long = episodeSaying(1, ['Bees a', 'Bees b', 'Bees c', 'Bees d'], {}, 'Nora');
  const short = episodeSaying(2, ['Bees come up once here among many other words', 'Bees unproven'], {}, 'Tomas');
  short.insights[1]!.grounded = false;
  const findings = findingsOf(indexOf(long, short).search('bees', { limit: 40 }).hits, [long, short]);
  expect(findings.map(({ episode }) => episode.id.at(-1)).join('')).toBe('11121');
  expect(groupFindings(findings, 'speaker').map(([name, group]) => [name, group.length])).toEqual([
    ['Nora', 4],
    ['Tomas', 1],
  ]);
});
