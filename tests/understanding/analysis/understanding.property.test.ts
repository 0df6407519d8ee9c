import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTranscript } from '../../../server/understanding/transcripts/parse.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { pointedAt, quoted, understood, vttOf } from './understood.ts';

const SYNTAX = [
  'WEBVTT',
  '\n',
  '\n\n',
  '\r\n',
  ' --> ',
  '00:01.000',
  '1:02:03,5',
  '7',
  '<v Ann>',
  '</v>',
  'Ann: ',
  'NOTE ',
  '<p>',
  '</p>',
  '<cite>',
  '</cite>',
  '<time>',
  '{"segments":[',
  '{"body":"x"}',
  ']}',
  '&amp;',
  '&#0;',
  ' ',
  'word',
];
const piece = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...SYNTAX) },
  fc.string({ unit: 'binary', maxLength: 4 }),
);

test('any bytes give clean segments or a refusal', () => {
  const files = fc.oneof(
    fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => Buffer.from(pieces.join(''))),
    fc.uint8Array(),
  );
  fc.assert(
    fc.property(files, (bytes) => {
      let segments;
      try {
        segments = parseTranscript(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
        return;
      }
      for (const { text, startSeconds, endSeconds } of segments) {
        expect(text).toMatch(/^\S(?:.*\S)?$/u);
        expect(endSeconds ?? Infinity).toBeGreaterThanOrEqual(startSeconds ?? 0);
      }
    }),
    { numRuns: 1000 },
  );
});

test('cues come back from WebVTT and JSON as they went in', () => {
  const text = fc
    .array(fc.constantFrom('owls', '<b>', '&', '-->', '12', 'née', '猫', 'NOTE'), { minLength: 2 })
    .map((words) => words.join(' '));
  const cues = fc.array(fc.record({ speaker: fc.constantFrom('Ann', 'Bo Li'), text }), { minLength: 1 });
  const escaped = (said: string) => said.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  fc.assert(
    fc.property(cues, (given) => {
      const expected = given.map((cue, index) => ({ ...cue, startSeconds: index * 10, endSeconds: index * 10 + 10 }));
      const json = expected.map((cue) => ({
        speaker: cue.speaker,
        body: cue.text,
        startTime: cue.startSeconds,
        endTime: cue.endSeconds,
      }));
      expect(parseTranscript(Buffer.from(vttOf(given.map((cue) => `<v ${cue.speaker}>${escaped(cue.text)}`))))).toEqual(
        expected,
      );
      expect(parseTranscript(Buffer.from(JSON.stringify({ segments: json })))).toEqual(expected);
    }),
  );
});

test('however speech is cut into cues, every quote is where it says it is', async () => {
  const talk = `So, um, compost heaps need air because the microbes that do the work must breathe. Really? 🌱 Clay soils
    drain slowly, and they warm up later in spring than sandy soils do. Dr. Ames found that cover crops reduce erosion by
    40 percent on steep fields. Yeah. Earthworms are the best sign of a soil that is recovering from ploughing.`.split(
    /\s+/,
  );
  const cuts = fc.array(fc.constantFrom(' ', ' ', ' ', ' ', ' ', ' ', ' ', '\n'), {
    minLength: talk.length,
    maxLength: talk.length,
  });
  await fc.assert(
    fc.asyncProperty(cuts, fc.nat(12), async (gaps, turn) => {
      const lines = talk
        .map((word, index) => word + gaps[index])
        .join('')
        .trim()
        .split('\n');
      const result = await understood(
        {},
        { transcript: vttOf(lines.map((line, index) => `<v ${index < turn ? 'Ann' : 'Bo'}>${line}`)) },
      );
      expect(result.insights.length).toBeGreaterThan(0);
      expect(pointedAt(result)).toEqual(quoted(result));
    }),
    { numRuns: 60 },
  );
});

test('any title and notes are analysed, and never grounded', async () => {
  const parts = fc.constantFrom(
    '<p>',
    '<b>',
    '</b>',
    '<li>',
    '\n',
    'Guest: ',
    'with ',
    'Ada Reyes',
    'C++ ',
    '(',
    '[',
    '\\',
    '. ',
    '00:10 ',
    'Sponsored by ',
    'Мария Иванова ',
    '日本語の',
  );
  const text = fc
    .array(fc.oneof(parts, fc.string({ unit: 'grapheme' })), { maxLength: 25, size: 'max' })
    .map((pieces) => pieces.join(''));
  await fc.assert(
    fc.asyncProperty(text, text, async (title, description) => {
      const { insights, topics, people } = await understood(
        { title, description },
        { feed: { title, author: title, description } },
      );
      expect(insights.filter(({ grounded, quotes }) => grounded || quotes.length > 0)).toEqual([]);
      for (const { id } of [...topics, ...people]) expect(id).toMatch(/^(topic|person):./);
    }),
    { numRuns: 200 },
  );
});
