import { describe, expect, test } from 'vitest';
import { parseTranscript } from '../../../server/understanding/transcripts/parse.ts';

const read = (file: string | Buffer) =>
  parseTranscript(Buffer.from(file)).map(({ startSeconds, endSeconds, speaker, text }) => [
    startSeconds,
    endSeconds,
    speaker,
    text,
  ]);

const DIALOGUE = [
  [1, 4.5, 'Zoë', 'Fish & chips cost <5 pounds.'],
  [4.5, 3605, 'Otto Berg', 'Not any more.'],
];
const SRT =
  '1\n00:00:01,000 --> 00:00:04,500\nZoë: Fish & chips\ncost <5 pounds.\n\n2\n00:00:04,500 --> 01:00:05,000\nOtto Berg: <i>Not</i> any more.\n';

describe('the same dialogue', () => {
  test.each<[string, string | Buffer]>([
    ['SRT', SRT],
    ['SRT with a byte-order mark and CRLF', `\ufeff${SRT.replaceAll('\n', '\r\n')}`],
    ['SRT in UTF-16', Buffer.from(`\ufeff${SRT}`, 'utf16le')],
    ['SRT in a code fence', `\`\`\`srt\n${SRT}\`\`\`\n`],
    ['SRT in Latin-1', Buffer.from(SRT, 'latin1')],
    ['SRT with no blank lines', SRT.replaceAll('\n\n', '\n')],
    ['SRT with a blank line after every line', SRT.replaceAll('\n', '\n\n')],
    [
      'WebVTT with notes, names and settings',
      'WEBVTT - Lunch\n\nNOTE two\nlines\n\nfirst\n00:01.000 --> 00:04.500 align:left\n<v.loud Zoë>Fish &amp; chips cost &lt;5 <00:04.000>pounds.</v>\n\nNOTE later\n\nsecond\n0:00:04.500 --> 1:00:05.000\n  <v Otto Berg>Not any more.',
    ],
    [
      'WebVTT in bare seconds',
      'WEBVTT\n\n1.0 --> 4.5\n<v Zoë>Fish & chips cost <5 pounds.\n\n4.5 --> 3605\n<v Otto Berg>Not any more.',
    ],
    [
      'JSON with one line in two pieces',
      JSON.stringify({
        segments: [
          { speaker: 'Zoë', startTime: 1, endTime: 4.5, body: 'Fish & chips' },
          { startTime: 1, endTime: 4.5, body: 'cost <5 pounds.' },
          null,
          { speaker: 'Otto Berg', startTime: '4.5', endTime: '01:00:05', body: 'Not any more.' },
        ],
      }),
    ],
  ])('reads alike from %s', (_, file) => expect(read(file)).toEqual(DIALOGUE));

  test.each([
    [
      'HTML',
      '<html><title>No</title><h1>Lunch</h1><cite>Zoë:</cite><time>0:01</time><p>Fish &amp; chips.</p><script>no()</script><cite>Otto Berg:</cite><time>1:00:05</time><p>Not any more.</p>',
    ],
    [
      'paragraphs',
      '<nav>Home</nav><h1>Lunch</h1><p><b>Zoë:</b> [00:00:01] Fish &amp; chips.</p><p>Otto Berg (1:00:05): Not any more.</p>',
    ],
    ['timed lines', '00:00:01 Zoë: Fish & chips.\n\n[01:00:05] Otto Berg: Not any more.'],
    ['headed paragraphs', 'Zoë  0:01\nFish & chips.\n\nOtto Berg  1:00:05\nNot any more.'],
  ])('reads from %s, each line lasting until the next', (_, file) => {
    expect(read(file)).toEqual([
      [1, 3605, 'Zoë', 'Fish & chips.'],
      [3605, null, 'Otto Berg', 'Not any more.'],
    ]);
  });
});

test('words are merged into sentences, but never across a speaker or a pause', () => {
  const words = [
    ['A', 0, 'Owls'],
    ['A', 1, 'hunt.'],
    ['A', 2, 'They'],
    ['A', 3, 'also'],
    ['B', 4, 'Really'],
    ['B', 20, 'now?'],
  ] as const;
  const segments = words.map(([speaker, startTime, body]) => ({ speaker, startTime, endTime: startTime + 1, body }));
  expect(read(JSON.stringify({ segments }))).toEqual([
    [0, 2, 'A', 'Owls hunt.'],
    [2, 4, 'A', 'They also'],
    [4, 5, 'B', 'Really'],
    [20, 21, 'B', 'now?'],
  ]);
});

test('a speaker holds until the next, and a colon or a time in a sentence is not one', () => {
  expect(read('Mara: The glaze ran.\nHere is why: it was thick.\nNote: test it.\nAt 10:30 we fired it.')).toEqual([
    [null, null, 'Mara', 'The glaze ran.'],
    [null, null, 'Mara', 'Here is why: it was thick.'],
    [null, null, 'Mara', 'Note: test it.'],
    [null, null, 'Mara', 'At 10:30 we fired it.'],
  ]);
});

test('a cue of no length, a cue that is a number and markup that was spoken are kept', () => {
  const file =
    '1\n00:00:01,000 --> 00:00:01,000\nType <script>alert(1)</script> here\n\n2\n00:00:02,000 --> 00:00:03,000\n42\n\n3\n00:00:03,000 --> 00:00:04,000\nThe end';
  expect(read(file).map((row) => row[3])).toEqual(['Type <script>alert(1)</script> here', '42', 'The end']);
});

test.each<[string, string | Buffer, RegExp]>([
  ['an empty file', '  \n', /no words/],
  ['captions with no cue', 'WEBVTT\n\nNOTE nothing yet', /no words/],
  ['an error page', '<!doctype html><h1>Not found</h1><p>Sorry, this page is gone.</p>', /web page/],
  ['an error in JSON', '{"error": "forbidden"}', /no words/],
  ['JSON that was cut short', '{"segments": [{"body": "Hel', /broken or cut short/],
  ['a storage error', '<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', /XML of another kind/],
  ['endless nesting', '<div>'.repeat(3000), /nested over 2000/],
  ['endless lines', 'a\n'.repeat(500_002), /over 500,000 lines/],
  ['a PDF', '%PDF-1.7 and so on', /not a text file/],
  ['over 20 MB', Buffer.alloc(20 * 2 ** 20 + 1, 'word '), /over 20 MB/],
])('%s is refused with its cause', (_, file, cause) => expect(() => read(file)).toThrow(cause));
