import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matching } from '../../../client/features/graph/scene/queries.ts';
import { hasWords } from '../../../client/features/library/filters.ts';
import { PassageIndex } from '../../../client/features/search/passage-index.ts';
import type { GraphNode } from '../../../shared/discovery/graph/model.ts';
import { passagesOfEpisode } from '../../../shared/discovery/search/passages.ts';
import { finderOf, foldText } from '../../../shared/platform/text/fold.ts';
import { episodeSaying } from '../../support/episodes.ts';

const PLAIN_SPELLINGS = [
  ['Søren', 'soren'],
  ['Łukasz', 'lukasz'],
  ['Straße', 'strasse'],
  ['GROẞ', 'gross'],
  ['Œuvre', 'oeuvre'],
  ['Đắc', 'dac'],
  ['Cafe\u0301', 'cafe'],
  ['İzmir', 'izmir'],
  ['Οδυσσεύς', 'οδυσσευσ'],
  ['Андрей', 'андреи'],
  ['שָׁלוֹם', 'שלום'],
  ['ﬁne', 'fine'],
  ['𝐁𝐨𝐥𝐝', 'bold'],
  ['It’s', "it's"],
];
const nodes = (...labels: string[]) => labels.map((label) => ({ label }) as GraphNode);
const marked = (text: string, wanted: string) => finderOf(text)(wanted).map((range) => text.slice(...range));

test.each(PLAIN_SPELLINGS)('%s folds to %s, and either spelling finds the other', (written, plain) => {
  expect(foldText(written)).toBe(plain);
  for (const [word, typed] of [
    [written, plain],
    [plain, written],
  ] as const) {
    const title = `Große ${word} day`;
    expect(marked(title, typed)).toContain(word);
    expect(['Other', title].filter(hasWords(typed))).toEqual([title]);
    expect(matching(nodes('Other', title), typed)).toEqual(nodes(title));
  }
});

test.each(PLAIN_SPELLINGS.slice(0, -1))('search finds %s from %s, as a word and as a speaker', (written, plain) => {
  const index = new PassageIndex();
  index.put('one', '1', passagesOfEpisode(episodeSaying(1, [`Rain ${written}`], {}, written)));
  index.put('two', '1', passagesOfEpisode(episodeSaying(2, ['Rain again'], {}, 'Nora')));
  const found = (query: string, speaker?: string) => index.search(query, { limit: 9, speaker }).hits;
  expect(found(plain)).toMatchObject([{ text: `Rain ${written}` }]);
  expect(found('rain', plain)).toMatchObject([{ speaker: written }]);
});

test.each([
  ['कुल', 'कल'],
  ['ไม้', 'ไม่'],
  ['ガス', 'カス'],
  ['한', '하'],
])('%s keeps the marks that spell it, and is not found by %s', (word, other) => {
  expect(foldText(word.normalize('NFD'))).toBe(word);
  expect(marked(word, other)).toEqual([]);
  expect(matching(nodes(word), other)).toEqual([]);
});

test('the graph lists an exact name first, though it was typed plain', () => {
  expect(matching(nodes('Søren Berg', 'Søren'), 'soren')).toEqual(nodes('Søren', 'Søren Berg'));
});

test('a match covers whole characters, once', () => {
  expect(finderOf('Maße')('s')).toEqual([[2, 3]]);
  expect(marked('ｶﾞｽ e\u0301\u0301', 'ガス e')).toEqual(['ｶﾞｽ e\u0301\u0301']);
  expect(finderOf('a a a')('a', 2)).toHaveLength(2);
});

const awkward = fc.constantFrom(...Array.from('aS ßẞİıΣςøﬃ…™й\u0301\u0308\u3099カｶﾞ하ㄱㅏㄳ\u1100\u1161\u11abน้ำकि😀𝐁'));
const text = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'binary' }));

test('folded text is stable, and is the same for either case and every Unicode form', () => {
  fc.assert(
    fc.property(text, (any) => {
      const folded = foldText(any);
      for (const form of [folded, any.toLowerCase(), any.normalize('NFD'), any.normalize('NFKC')])
        expect(foldText(form)).toBe(folded);
    }),
    { numRuns: 2000 },
  );
});

test('a word is marked exactly where it stands, whatever surrounds it', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      const start = before.length;
      expect(finderOf(`${before}Straße Søren ${after}`)('strasse soren')).toEqual([[start, start + 12]]);
    }),
    { numRuns: 2000 },
  );
});
