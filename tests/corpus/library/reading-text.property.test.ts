import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findQuote, findText, layOut, lineAt } from '../../../client/features/library/transcript-layout.ts';

const timed = (...texts: string[]) =>
  layOut(texts.map((text, index) => ({ text, speaker: null, startSeconds: index * 10, endSeconds: null })));
const found = (reading: ReturnType<typeof layOut>, words: string) =>
  findText(reading, words).map(({ from, to }) => reading.text.slice(from, to));

test('paragraphs hold every letter once, in order, and none is too long to draw', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc
      .tuple(fc.constantFrom('word ', 'Stop. ', '潮', '😀', 'İß'), fc.nat(900))
      .map(([unit, times]) => unit.repeat(times)),
  );
  const segment = fc.record({
    text,
    speaker: fc.constantFrom(null, 'A', 'B'),
    startSeconds: fc.option(fc.nat(9999)),
    endSeconds: fc.constant(null),
  });
  fc.assert(
    fc.property(fc.array(segment), (segments) => {
      const reading = layOut(segments);
      const paragraphs = reading.paragraphs.map(({ from, to }) => reading.text.slice(from, to));
      const given = segments.map(({ text }) => text.normalize('NFC')).join('');
      expect(paragraphs.join('').replace(/\s/g, '')).toBe(given.replace(/\s/g, ''));
      expect(found(reading, reading.text).join('')).toBe(reading.text);
      expect(paragraphs.filter((each) => each.length > 1400 || /^[\udc00-\udfff]/.test(each))).toEqual([]);
    }),
  );
});

test('words are found across captions, whatever their case, accents and apostrophes', () => {
  const reading = timed('We met at the', 'Cafe\u0301  İzmir.\nIt’s shut.', '潮力', '発電は高い。');
  expect(found(reading, 'the cafe izmir')).toEqual(['the Café İzmir']);
  expect(found(reading, "IT'S")).toEqual(['It’s']);
  expect(found(reading, '潮力発電')).toEqual(['潮力発電']);
  expect(found(reading, ' ')).toEqual([]);
  expect(found(reading, '.*')).toEqual([]);
});

test('a match is marked on the right letters when folding changes the length of the text before it', () => {
  const reading = timed('Große Straße, Æsir…', 'Søren met Łukasz', 'on the STRASSE.');
  expect(found(reading, 'strasse')).toEqual(['Straße', 'STRASSE']);
  expect(found(reading, 'Straße')).toEqual(['Straße', 'STRASSE']);
  expect(findText(reading, 'soren met lukasz')).toEqual([{ from: 20, to: 36 }]);
});

test('a quote is found nearest its moment, or by its moment alone', () => {
  const reading = timed('It costs.', 'Why?', 'It costs.', 'I see.');
  expect(findQuote(reading, { text: 'It costs.', startSeconds: 21 })).toEqual({ from: 15, to: 24 });
  expect(findQuote(reading, { text: 'Other words', startSeconds: 30 })).toMatchObject({ from: 25 });
  expect(findQuote(reading, { text: 'Other words', startSeconds: null })).toBeNull();
  expect(lineAt(reading, 9.99)).toMatchObject({ from: 10 });
});

test('a speaker is named once for each turn', () => {
  const turns = ['A', 'A', null, 'B', 'A'].map((speaker) => ({
    speaker,
    text: 'Yes.',
    startSeconds: null,
    endSeconds: null,
  }));
  expect(layOut(turns).paragraphs.map(({ speaker }) => speaker)).toEqual(['A', 'B', 'A']);
});
