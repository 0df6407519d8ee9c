import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identify } from '../../../server/corpus/feeds/identity.ts';
import { readOpml } from '../../../server/corpus/feeds/opml.ts';
import { feedLinksOn } from '../../../server/corpus/feeds/page-links.ts';
import { lineOf, parseFeed } from '../../../server/corpus/feeds/parse-feed.ts';
import { withoutSecrets } from '../../../server/corpus/feeds/secrets.ts';
import { parseDate, parseDuration } from '../../../server/corpus/feeds/times.ts';
import { statusOf } from '../../../shared/contract/problems.ts';
import { linksIn } from '../../../shared/corpus/feeds/pasted.ts';
import { writeOpml } from '../../../shared/corpus/feeds/write-opml.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { parseUri } from '../../../shared/platform/protocols/uri.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { clock } from '../../../shared/platform/text/format.ts';
import { escapeXml } from '../../support/publisher.ts';
import { item, rss } from './feed-xml.ts';

const BASE = 'https://show.test/feed.xml';
const anyText = fc.string({ unit: 'binary' });
const pieces = fc.oneof(
  anyText,
  fc.constantFrom(
    ...'< > </ /> " \' = & &#0; &#xD800; <![CDATA[ ]]> <!-- <item> </item> <title> <outline %zz ://'.split(' '),
  ),
);

/** `text` with a few stretches replaced. */
const damaged = (text: string) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(30), pieces), { maxLength: 6 })
    .map((cuts) =>
      cuts.reduce((rest, [at, length, piece]) => rest.slice(0, at) + piece + rest.slice(at + length), text),
    );

function refusal(error: unknown) {
  if (error instanceof Problem && statusOf(error) === 422) return null;
  throw error;
}

test('a damaged feed is read or refused, and what is read is well formed', () =>
  fc.assert(
    fc.asyncProperty(damaged(rss(item(3) + item(2) + item(1))), async (xml) => {
      for (const { title, audioUrl, publishedAt } of (await parseFeed(xml, BASE).catch(refusal))?.episodes ?? []) {
        expect(title).toMatch(/^[^\p{Cc}\p{Cs}]+$/u);
        expect(audioUrl ?? 'https:').toMatch(/^https?:/);
        expect(Date.parse(publishedAt ?? '2025')).not.toBeNaN();
      }
    }),
  ));

test('a damaged list, page or paste gives only whole addresses', () =>
  fc.assert(
    fc.asyncProperty(
      damaged(`<opml><outline xmlUrl="${BASE}"/> ${BASE} <a href="/feed">x</a></opml>`),
      async (text) => {
        const listed = (await readOpml(Buffer.from(text)).catch(refusal))?.feeds.map(({ link }) => link) ?? [];
        for (const link of [...listed, ...(await feedLinksOn(text, BASE))]) expect(parseUri(link)).not.toBeNull();
        for (const link of linksIn(text)) expect(link).toMatch(/^[a-z][a-z\d+.-]*:/);
      },
    ),
  ));

test('any title survives a feed in each Unicode encoding, and an OPML round trip', () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: 'grapheme', minLength: 1 }),
      fc.constantFrom('utf8', 'utf16le'),
      async (title, encoding) => {
        const xml = `\ufeff${rss(`<item><title>${escapeXml(title)}</title></item>`)}`;
        const feed = await parseFeed(decodeText(Buffer.from(xml, encoding)), BASE);
        expect(feed?.episodes[0]?.title).toBe(lineOf(title) ?? 'Untitled episode');
        const { feeds } = await readOpml(Buffer.from(writeOpml([{ title, url: BASE, isPrivate: false }])));
        expect(feeds).toEqual([{ link: BASE, title: lineOf(title) }]);
      },
    ),
  ));

test('any bytes decode, and never into more characters than bytes', () =>
  fc.assert(fc.property(fc.uint8Array({ maxLength: 300 }), (bytes) => decodeText(bytes).length <= bytes.length)));

test('dates and durations read back as they were written', () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4e9 }), fc.integer({ min: 1, max: 90_000 }), (seconds, length) => {
      const at = new Date(seconds * 1000);
      for (const spelled of [at.toUTCString(), at.toISOString()])
        expect(Date.parse(parseDate(spelled)!)).toBe(at.getTime());
      expect(parseDuration(clock(length))).toBe(length);
    }),
  ));

test('a UUID or hex token shows nowhere, wherever it sits', () =>
  fc.assert(
    fc.property(fc.oneof(fc.uuid(), fc.stringMatching(/^[\da-f]{32}$/)), (token) => {
      for (const shape of [
        'me:T@a.test/f',
        'T@a.test/f',
        'a.test/T/f',
        'a.test/feed-T.xml',
        'a.test/f?id=T',
        'a.test/f?T',
      ]) {
        expect(withoutSecrets(`https://${shape.replace('T', token)}`)).not.toContain(token);
      }
    }),
  ));

const few = (...values: (string | null)[]) => fc.constantFrom(...values);
const clashing = fc.record({
  guid: few('a', 'b', 'c', null),
  title: fc.constantFrom('Tides', 'Knots', 'Encore: Tides', '???'),
  publishedAt: few('2025-03-01T09:00:00Z', '2025-03-01T18:00:00Z', '2025-03-02T09:00:00Z', null),
  durationSeconds: fc.constantFrom(60, 1800, null),
  audioUrl: few('https://a.test/1.mp3', 'https://a.test/2.mp3', null),
});

test('however items clash, keys are unique and a second reading changes nothing', () =>
  fc.assert(
    fc.asyncProperty(fc.array(clashing, { maxLength: 8 }), async (listed) => {
      const once = await identify(listed, []);
      const keys = once.map(({ key }) => key);
      expect(new Set(keys).size).toBe(keys.length);
      const again = await identify(listed, once.toReversed());
      expect(again.map(({ key }) => key).sort()).toEqual(keys.sort());
    }),
  ));
