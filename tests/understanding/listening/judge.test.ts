import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isHopeless, judge } from '../../../server/understanding/listening/judge.ts';

const [ENGLISH, MUMBLED, FOREIGN] = [-0.1, -0.55, -1.05];

/** Ten seconds for each score. A piece's text is its place. */
const piecesOf = (...scores: (number | null)[]) =>
  scores.map((logProbability, place) => ({
    start: place * 10,
    spokenSeconds: 9,
    logProbability,
    sentences: [{ start: place * 10, end: place * 10 + 9, text: String(place) }],
  }));
const times = (amount: number, score: number) => Array<number>(amount).fill(score);
const keptOf = (...scores: (number | null)[]) =>
  judge(piecesOf(...scores)).segments.map(({ text, doubtful }) => text + (doubtful ? '?' : ''));

test('among English a mumble is doubtful and another language is left out', () => {
  expect(keptOf(ENGLISH, MUMBLED, ENGLISH, FOREIGN, ENGLISH)).toEqual(['0', '1?', '2', '4']);
});

test('a lucky invention in a stretch of another language is left out with it', () => {
  expect(keptOf(...times(3, ENGLISH), FOREIGN, FOREIGN, MUMBLED, FOREIGN, FOREIGN)).toEqual(['0', '1', '2']);
});

test('an advertisement in English does not make an episode understood', () => {
  const pieces = piecesOf(...times(6, ENGLISH), ...times(60, FOREIGN));
  expect(judge(pieces)).toMatchObject({ verdict: 'not-understood', segments: [] });
  expect([isHopeless(pieces.slice(30, 42)), isHopeless(pieces.slice(0, 12))]).toEqual([true, false]);
  expect(isHopeless(pieces.slice(30, 32))).toBe(false);
});

test('a word or two over music is no speech, and a model that gives no probabilities is believed', () => {
  expect(judge([{ ...piecesOf(ENGLISH)[0]!, spokenSeconds: 0.6 }]).verdict).toBe('no-speech');
  expect(keptOf(null, null)).toEqual(['0', '1']);
});

test('the order in which parts come back does not matter', () => {
  const scores = fc.array(fc.constantFrom(ENGLISH, ENGLISH, MUMBLED, FOREIGN), { minLength: 1 });
  fc.assert(
    fc.property(scores, fc.nat(), (given, turn) => {
      const [pieces, at] = [piecesOf(...given), turn % given.length];
      expect(judge([...pieces.slice(at), ...pieces.slice(0, at)])).toEqual(judge(pieces));
    }),
  );
});
