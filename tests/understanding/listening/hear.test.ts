import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hear } from '../../../server/understanding/listening/hear.ts';
import { halvesOf, piecesOf, type Span } from '../../../server/understanding/listening/pieces.ts';
import { timedSentences } from '../../../server/understanding/listening/sentence-times.ts';

const middle = ([start, end]: Span) => (start + end) / 2;
const secondsOf = (spans: Span[]) => spans.reduce((sum, [start, end]) => sum + end - start, 0);
const speech = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 400 })), { minLength: 1 }).map((tenths) => {
  let at = 0;
  return tenths.map(([gap, length]): Span => [(at += gap) / 10, (at += length) / 10]);
});

test('pieces hold all the speech in order, are never over 15 seconds, and bridge no long gap', () => {
  fc.assert(
    fc.property(speech, (spans) => {
      const pieces = piecesOf(spans, middle);
      const edges = pieces.flat(2);
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
      expect(secondsOf(pieces.flat())).toBeCloseTo(secondsOf(spans));
      for (const piece of pieces) {
        expect(piece.at(-1)![1] - piece[0]![0]).toBeLessThanOrEqual(15);
        expect(piece.slice(1).filter(([start], index) => start - piece[index]![1] > 2)).toEqual([]);
        expect(secondsOf(halvesOf(piece, middle).flat())).toBeCloseTo(secondsOf(piece));
      }
    }),
  );
});

test('sentences keep every word, and their times run forward within the piece', () => {
  const text = fc.array(fc.constantFrom('Yes.', 'Mr.', 'Why', 'not?', 'the', 'turbine', 'Rusts.'), { minLength: 1 });
  fc.assert(
    fc.property(speech, text, (piece, words) => {
      const sentences = timedSentences(words.join(' '), piece);
      const edges = [piece[0]![0], ...sentences.flatMap(({ start, end }) => [start, end]), piece.at(-1)![1]];
      expect(sentences.map((each) => each.text).join(' ')).toBe(words.join(' '));
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
    }),
  );
});

test('a sentence begins after the pause nearest to where its length puts it', () => {
  expect(
    timedSentences('Mr. Okafor spoke first. Then we all left.', [
      [10, 12],
      [13, 15],
    ]),
  ).toEqual([
    { start: 10, end: 12, text: 'Mr. Okafor spoke first.' },
    { start: 13, end: 15, text: 'Then we all left.' },
  ]);
});

// The real model loops too seldom, and on too little that can be shipped, to be made to here.
test('a piece on which the model loops, however sure it is, is heard again in halves, and else gives no words', async () => {
  const textsWith = async (wordsIn: (seconds: number) => string) => {
    const recogniser = {
      spansOfSpeech: async (): Promise<Span[]> => [
        [0, 5],
        [5.2, 10],
      ],
      wordsIn: async (samples: Float32Array) => {
        const text = wordsIn(samples.length / 16_000);
        return { text, tokens: text.split(' ').length, logProbability: -0.01 };
      },
    };
    const pieces = await hear(recogniser, new Float32Array(160_000), 0, new AbortController().signal);
    return pieces.flatMap(({ sentences }) => sentences.map(({ text }) => text));
  };
  const [loop, said] = ['and then we went '.repeat(6), 'the words that were really said in it'];
  expect(await textsWith((seconds) => (seconds > 6 ? loop : said))).toEqual([said, said]);
  expect(await textsWith(() => loop)).toEqual([]);
  expect(await textsWith(() => Array.from({ length: 100 }, (_, n) => n).join(' '))).toEqual([]);
});
