import { describe, expect, test } from 'vitest';
import { htmlToText } from '../../../server/corpus/feeds/html-text.ts';
import { readOpml } from '../../../server/corpus/feeds/opml.ts';
import { parseFeed } from '../../../server/corpus/feeds/parse-feed.ts';
import { parseDate, parseDuration } from '../../../server/corpus/feeds/times.ts';
import { statusOf } from '../../../shared/contract/problems.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { item, rss } from './feed-xml.ts';

const parse = async (xml: string) => (await parseFeed(xml, 'https://show.test/feed.xml'))!;
const first = async (inside: string) => (await parse(rss(`<item>${inside}</item>`))).episodes[0]!;

test.each([
  ['Tue, 4 Feb 2025 16:05:30 PST', '2025-02-05T00:05:30Z'],
  ['Tuesday, 04 February 2025 16:05 +05:30', '2025-02-04T10:35:00Z'],
  ['4 Feb 25 16:05:30 GMT+1', '2025-02-04T15:05:30Z'],
  ['Feb 4th, 2025 4:05 PM EST', '2025-02-04T21:05:00Z'],
  ['Tue Feb  4 16:05:30 UTC 2025', '2025-02-04T16:05:30Z'],
  ['Tue Feb 04 2025 16:05:30 GMT-0500 (Eastern Standard Time)', '2025-02-04T21:05:30Z'],
  ['mar., 04 févr. 2025 16:05:30 +0100', '2025-02-04T15:05:30Z'],
  ['Di, 04 Mär 2025 16:05:30 MEZ', '2025-03-04T15:05:30Z'],
  ['2025-02-04T16:05:30.123-08:00', '2025-02-05T00:05:30Z'],
  ['2025-02-04 16:05:30', '2025-02-04T16:05:30Z'],
  ['2025-02-04', '2025-02-04T00:00:00Z'],
  ['04.02.2025', '2025-02-04T00:00:00Z'],
  ['2/24/2025 12:05 am', '2025-02-24T00:05:00Z'],
  ['02/04/2025', null],
  ['30 Feb 2025 10:00 GMT', null],
  ['2 Feb 2025 31:10:00 -0500', null],
  ['Thu, 01 Jan 1970 00:00:00 +0000', null],
  ['Episode 12', null],
])('the date %s', (spelled, expected) => expect(parseDate(spelled)).toBe(expected));

test('durations', () => {
  const spellings = [
    '3723',
    '3723.4',
    '3,723',
    '62:03',
    '1:02:03',
    '01:02:03.2',
    '1h 2m 3s',
    'PT1H2M3S',
    '62 min 3 sec',
  ];
  expect(spellings.filter((spelled) => parseDuration(spelled) !== 3723)).toEqual([]);
  expect(['', '0', '00:00:00', '-5', 'soon', '99999999'].filter((spelled) => parseDuration(spelled) !== null)).toEqual(
    [],
  );
});

describe('decoding', () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1');
  const russian = bytes(
    '\xcf\xf0\xe8\xe2\xe5\xf2, \xfd\xf2\xee \xed\xe0\xf8 \xed\xee\xe2\xfb\xe9 \xef\xee\xe4\xea\xe0\xf1\xf2 \xee \xed\xe0\xf3\xea\xe5',
  );
  test.each([
    ['a UTF-8 mark', Buffer.from('\ufeffcafé'), undefined, 'café'],
    ['UTF-16', Buffer.from('\ufeffcafé', 'utf16le'), undefined, 'café'],
    ['unmarked big-endian UTF-16', Buffer.from('café', 'utf16le').swap16(), undefined, 'café'],
    ['curly quotes declared as Latin-1', bytes('\x93caf\xe9\x94 \x80'), 'text/xml; charset=ISO-8859-1', '“café” €'],
    ['undeclared Windows-1252', bytes('It\x92s caf\xe9'), 'text/xml; charset=utf-8', 'It’s café'],
    ['UTF-8 declared as Latin-1', Buffer.from('café'), 'text/xml; charset=latin1', 'café'],
    ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('niño café'), bytes('\x92s')]), undefined, 'niño café’s'],
    [
      'a declaration over a header',
      bytes('<?xml encoding="koi8-r"?>\xc4\xc1'),
      'a/b;charset=latin1',
      '<?xml encoding="koi8-r"?>да',
    ],
    ['a code page told by language', bytes('<language>pl</language>ma\xb3y'), undefined, '<language>pl</language>mały'],
    ['undeclared Cyrillic', russian, undefined, 'Привет, это наш новый подкаст о науке'],
  ])('%s', (_, given, contentType, expected) => expect(decodeText(given, contentType)).toBe(expected));
});

test('HTML reads as its text, a line for each block', () => {
  const html =
    '<style>p{}</style><p>One\n&amp; <b>two</b></p><!-- no --><ul><li>1 < 2<li><a href="x">three</a></ul><script>x';
  expect(htmlToText(html)).toBe('One & two\n1 < 2\nthree');
  expect(htmlToText('Plain\n\nlines')).toBe('Plain\nlines');
});

describe('broken XML', () => {
  test.each([
    ['Fish & fire &amp; R&D', 'Fish & fire & R&D'],
    ['Caf&eacute;&nbsp;&#8217;s &amp;amp; &bogus;', 'Café ’s & &bogus;'],
    ['I <3 x<y and 1 < 2', 'I <3 x<y and 1 < 2'],
    ['<![CDATA[<b>Bold</b> </item>]]> move', '<b>Bold</b> </item> move'],
    ['&lt;script&gt;alert(1)&lt;/script&gt;', '<script>alert(1)</script>'],
    ['The <video> tag\u0000\u000b!', 'The <video> tag !'],
  ])('the title %j', async (written, title) => {
    expect(await first(`<title>${written}</title><guid>g</guid>`)).toMatchObject({ title, guid: 'g' });
  });

  test('unclosed elements, raw HTML, odd quoting and a server warning lose nothing', async () => {
    const feed = await parse(
      `<br /><b>Warning</b>: old PHP\n${rss(`<item><TITLE>One<guid>1</guid><description>A<br>b</p></description>
        <enclosure url=https://show.test/1.mp3?a=1&copy=2 type='audio/mpeg'><pubDate>1 Mar 2025</pubDate>
        <item><title>Two</title></item>`)} trailing`,
    );
    expect(feed.episodes).toMatchObject([
      {
        title: 'One',
        guid: '1',
        description: 'A<br>b</p>',
        audioUrl: 'https://show.test/1.mp3?a=1&copy=2',
        publishedAt: '2025-03-01T00:00:00Z',
      },
      { title: 'Two' },
    ]);
  });

  test('a feed that is cut off keeps its whole episodes and says so', async () => {
    const feed = await parse(rss(item(2) + item(1)).slice(0, -60));
    expect([feed.episodes.map(({ guid }) => guid), feed.isCutShort]).toEqual([['g2'], true]);
  });
});

test('audio is preferred among enclosures, transcripts come best first, and only web addresses pass', async () => {
  expect(
    await first(`<link>javascript:alert(1)</link><enclosure url="c.jpg" type="image/jpeg"/><enclosure url="v.mp4" type="video/mp4"/>
      <enclosure url="a b.mp3" type="application/octet-stream"/><podcast:transcript url="t.html" type="text/html"/>
      <podcast:transcript url="file:///t.vtt" type="text/vtt"/><podcast:transcript url="s" type="Application/x-subrip"/>
      <podcast:transcript url="t.vtt"/><podcast:person role="Guest">Ada Park</podcast:person>`),
  ).toMatchObject({
    link: null,
    audioUrl: 'https://show.test/a%20b.mp3',
    transcriptUrls: ['t.vtt', 's', 't.html'].map((name) => `https://show.test/${name}`),
    people: [{ name: 'Ada Park', role: 'guest' }],
  });
  expect((await first('<enclosure url="c.jpg" type="image/jpeg"/>')).audioUrl).toBeNull();
});

test('Atom reads like RSS, under any prefix for a known namespace', async () => {
  const feed =
    await parse(`<feed xmlns="http://www.w3.org/2005/Atom" xmlns:it="http://www.itunes.com/DTDs/Podcast-1.0.dtd" xml:lang="de">
    <title type="html">&lt;i&gt;Nacht&lt;/i&gt;zug</title><author><name>Jo</name></author><link rel="next" href="?p=2"/>
    <entry><id>e1</id><title>Eins</title><updated>2025-03-02T00:00:00Z</updated><published>2025-03-01T00:00:00Z</published>
    <link href="/1"/><link rel="enclosure" href="/1.ogg" type="audio/ogg"/><it:duration>1:00</it:duration></entry></feed>`);
  expect(feed).toMatchObject({
    title: 'Nachtzug',
    author: 'Jo',
    language: 'de',
    nextPageUrl: 'https://show.test/feed.xml?p=2',
  });
  expect(feed.episodes).toMatchObject([
    {
      guid: 'e1',
      publishedAt: '2025-03-01T00:00:00Z',
      link: 'https://show.test/1',
      audioUrl: 'https://show.test/1.ogg',
      durationSeconds: 60,
    },
  ]);
});

describe('limits', () => {
  const declaring = (entities: string, title: string) =>
    parse(`<!DOCTYPE rss [${entities}]><rss><channel><title>${title}</title></channel></rss>`);

  test('a simple entity is expanded, and an external one is left as it is', async () => {
    expect((await declaring('<!ENTITY a "Pears"><!ENTITY b SYSTEM "file:///no/such/file">', '&a; &b;')).title).toBe(
      'Pears &b;',
    );
  });

  test.each([
    ['unsafe-xml', () => declaring('<!ENTITY a "ha"><!ENTITY b "&a;&a;">', '&b;')],
    ['unsafe-xml', () => declaring(`<!ENTITY a "${'x'.repeat(5000)}">`, '&a;'.repeat(5000))],
    ['too-deep', () => parse(rss('<a>'.repeat(100_000)))],
    ['too-large', () => parse(rss('<a/>'.repeat(100_001)))],
    ['too-large', () => parse(rss('<item></item>'.repeat(50_001)))],
  ])('%s', (code, reading) => {
    const answered = reading().catch((problem) => Promise.reject({ code: problem.code, status: statusOf(problem) }));
    return expect(answered).rejects.toMatchObject({ code, status: 422 });
  });

  // At this size anything quadratic outlasts the test's time limit.
  test.each([
    '<',
    '<a ',
    '<a b="',
    '<a b="" "',
    '<!DOCTYPE ',
    '<!--',
    '<![CDATA[',
    '<?',
    '&',
    '&#',
    '</a>',
    '<title>',
    '<script ',
    ' ',
    '<!ENTITY a "',
  ])('a flood of %j ends', async (piece) => {
    const junk = piece.repeat(2 ** 19 / piece.length);
    const outcome = await parse(rss(item(1) + junk)).then(({ episodes }) => episodes.length, statusOf);
    expect([1, 422]).toContain(outcome);
    expect(htmlToText(`a${junk}`)[0]).toBe('a');
  });
});

test('OPML gives each feed once, however it is nested, saved or broken, and a reason for each that it skips', async () => {
  const opml = `\ufeff<opml><body><outline text="Folder"><outline text="A long blurb" title="Q&A" xmlUrl=" https://a.test/f?x=1&y=2 "/>
    <outline text="The "Big" <Show>" XMLURL="feed://b.test/f"><outline text="Again" xmlUrl="https://a.test/f?x=1&amp;y=2"/></outline>
    <outline text="Local" xmlUrl="file:///feed.xml"/><outline text="Lost" type="rss"/></body></opml>`;
  expect(await readOpml(Buffer.from(opml, 'utf16le'))).toEqual({
    feeds: [
      { link: 'https://a.test/f?x=1&y=2', title: 'Q&A' },
      { link: 'feed://b.test/f', title: 'The "Big" <Show>' },
    ],
    skipped: [
      { title: 'Local', reason: 'Its address is not a web link.' },
      { title: 'Lost', reason: 'It has no feed address.' },
    ],
  });
  await expect(readOpml(Buffer.from(rss(item(1))))).rejects.toThrow('one feed, not an OPML list');
});
