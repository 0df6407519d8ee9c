// Reads the list of shows that a podcast app exported.
import { normalLink } from '../../../shared/corpus/feeds/pasted.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { PODCAST, WEB } from '../../../shared/platform/protocols/capabilities.ts';
import { parseUri } from '../../../shared/platform/protocols/uri.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { lineOf, startOfFeed } from './parse-feed.ts';
import { attributeOf, readXml, type Vocabulary, type XmlElement } from './xml.ts';

const MAX_ENTRIES = 5000;

// Folders mean nothing here, so outlines are read as a flat list, and one left unclosed harms no other.
const OPML: Vocabulary = {
  prefixes: [],
  prose: new Set(['title']),
  fields: new Set(['outline']),
  empty: new Set(['outline']),
  records: new Set(),
};

export interface OpmlEntries {
  /** Each feed appears once, in the file's order. Its link may hold secrets. */
  feeds: { link: string; title: string | null }[];
  skipped: { title: string; reason: string }[];
}

const outlinesIn = (element: XmlElement): XmlElement[] =>
  element.name === 'outline' ? [element] : element.children.flatMap(outlinesIn);

function isFeedLink(link: string): boolean {
  const { scheme = '', authority } = parseUri(link) ?? {};
  const isHost = URL.canParse(`http://${authority ?? ''}`);
  return isHost && [...WEB.schemes, ...PODCAST.schemes].includes(scheme);
}

export async function readOpml(bytes: Uint8Array, contentType?: string): Promise<OpmlEntries> {
  const text = decodeText(bytes, contentType);
  if (!/<(opml|outline)[\s>]/i.test(text)) {
    if (startOfFeed(text) !== null)
      throw new Problem('not-opml', 'That file is one feed, not an OPML list. Paste its link.');
    throw new Problem(
      'not-opml',
      `That file is ${text.trim() ? 'not an OPML list' : 'empty'}. Export one from your podcast app.`,
    );
  }
  const { document, unclosed } = await readXml(text, OPML);
  const feeds = new Map<string, OpmlEntries['feeds'][number]>();
  const skipped: OpmlEntries['skipped'] = [];
  for (const outline of outlinesIn(document)) {
    const title = lineOf(attributeOf(outline, 'title') || attributeOf(outline, 'text'));
    const isFeed = /^(rss|atom|link|podcast)$/i.test(attributeOf(outline, 'type'));
    const address = attributeOf(outline, 'xmlurl') || (isFeed ? attributeOf(outline, 'url') : '');
    const link = address && normalLink(address);
    if (isFeedLink(link)) feeds.set(link, feeds.get(link) ?? { link, title });
    else if (address) skipped.push({ title: title ?? 'Untitled', reason: 'Its address is not a web link.' });
    else if (isFeed) skipped.push({ title: title ?? 'Untitled', reason: 'It has no feed address.' });
  }
  if (feeds.size + skipped.length > MAX_ENTRIES)
    throw new Problem('too-large', 'The file lists over 5,000 shows.', {}, 422);
  if (feeds.size + skipped.length === 0) throw new Problem('empty-opml', 'That OPML file lists no feeds.');
  if (unclosed.length > 0) skipped.push({ title: 'The rest of the file', reason: 'The file is cut off.' });
  return { feeds: [...feeds.values()], skipped };
}
