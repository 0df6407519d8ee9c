// Parses RSS and Atom.
import { decodeHTMLStrict } from 'entities/decode';
import { Problem } from '../../../shared/platform/problem.ts';
import type { FeedDetails, FeedEpisode, FeedPerson } from '../../understanding/feed.ts';
import { htmlToText } from './html-text.ts';
import { parseDate, parseDuration } from './times.ts';
import { attributeOf, childrenOf, readXml, textOf, type Vocabulary, type XmlElement } from './xml.ts';

export const MAX_EPISODES = 50_000;
const MAX_LINE = 1000;
const MAX_URL = 4000;
const MAX_LIST = 50;

/** An episode as one fetch of its feed gives it, before it is matched with those already known. */
export type ListedEpisode = Omit<FeedEpisode, 'key'>;

export interface ParsedFeed extends FeedDetails {
  episodes: ListedEpisode[];
  nextPageUrl: string | null;
  newFeedUrl: string | null;
  /** The text ended before the feed did. */
  isCutShort: boolean;
}

const NOTES = ['content:encoded', 'content', 'description', 'itunes:summary', 'summary', 'media:description'];
const PROSE = [...NOTES, 'title', 'subtitle', 'itunes:title', 'itunes:subtitle'];
const EMPTY = ['enclosure', 'podcast:transcript', 'atom:link'];

const FEEDS: Vocabulary = {
  prefixes: [
    [/itunes\.com\/dtds\/podcast/i, 'itunes'],
    [/podcastindex(\.org\/namespace|-org\/podcast-namespace)/i, 'podcast'],
    [/w3\.org\/2005\/atom/i, 'atom'],
    [/purl\.org\/rss\/1\.0\/modules\/content/i, 'content'],
    [/purl\.org\/dc\/elements/i, 'dc'],
    [/search\.yahoo\.com\/mrss/i, 'media'],
  ],
  prose: new Set(PROSE),
  fields: new Set([
    ...PROSE.filter((name) => name !== 'summary'),
    ...EMPTY,
    ...'item entry guid pubdate link itunes:duration'.split(' '),
  ]),
  empty: new Set(EMPTY),
  records: new Set(['item', 'entry']),
};

/** One line of plain text. Publishers often escape twice, and markup that is left stays as text. */
export function lineOf(text: string | null): string | null {
  const line = decodeHTMLStrict((text ?? '').slice(0, MAX_LINE)).replace(/[\s\p{Cc}]+/gu, ' ');
  return line.replace(/\p{Cs}/gu, '').trim() || null;
}

function titleOf(element: XmlElement): string | null {
  const title = textOf(element, 'title', 'itunes:title');
  const isHtml = /html/.test(attributeOf(childrenOf(element, 'title')[0], 'type'));
  return lineOf(title && isHtml ? htmlToText(title) : title);
}

/** Resolves a URL. Anything but http or https gives null, since a feed's URLs end up in links and players. */
function webUrl(address: string | null | undefined, base: string): string | null {
  const url = address && address.length <= MAX_URL ? URL.parse(address, base) : null;
  return url && /^https?:$/.test(url.protocol) ? url.href : null;
}

const linksOf = (element: XmlElement, relation: string): XmlElement[] =>
  childrenOf(element, 'link', 'atom:link').filter((link) => (attributeOf(link, 'rel') || 'alternate') === relation);

function pageOf(element: XmlElement, base: string): string | null {
  return webUrl(textOf(element, 'link') ?? attributeOf(linksOf(element, 'alternate')[0], 'href'), base);
}

function peopleOf(element: XmlElement): FeedPerson[] {
  return childrenOf(element, 'podcast:person')
    .slice(0, MAX_LIST)
    .flatMap((person) => {
      const name = lineOf(person.text);
      return name ? [{ name, role: lineOf(attributeOf(person, 'role').toLowerCase()) }] : [];
    });
}

interface Attachment {
  url: string;
  type: string;
}

function attachmentsOf(elements: XmlElement[], base: string): Attachment[] {
  return elements.slice(0, MAX_LIST).flatMap((element) => {
    const source = attributeOf(childrenOf(element, 'podcast:source')[0], 'uri');
    const url = webUrl(attributeOf(element, 'url') || attributeOf(element, 'href') || source, base);
    return url ? [{ url, type: (attributeOf(element, 'type') || attributeOf(element, 'medium')).toLowerCase() }] : [];
  });
}

/** Sorts attachments by the first pattern that matches their type, or else their file extension. */
function ranked(attachments: Attachment[], patterns: RegExp[]): (Attachment & { rank: number })[] {
  const rankOf = ({ url, type }: Attachment): number => {
    const ending = /\.\w+(?=$|[?#])/.exec(url)?.[0].toLowerCase() ?? '';
    const ranks = [type, ending].map((clue) => patterns.findIndex((pattern) => pattern.test(clue)));
    return ranks.find((rank) => rank >= 0) ?? patterns.length;
  };
  return attachments.map((one) => ({ ...one, rank: rankOf(one) })).sort((a, b) => a.rank - b.rank);
}

const MEDIA = [/^audio|^\.(mp3|m4[ab]|aac|og[ga]|opus|wav|flac)$/, /^video|^\.(mp4|m4v|mov|webm)$/];
const NOT_MEDIA = /^(image|text)\b|pdf|torrent|flash|\.(jpe?g|png|gif|webp|pdf|html?|torrent)($|\?)/i;
const TRANSCRIPTS = [/vtt/, /json/, /srt|subrip/, /html?$/, /plain|txt/];

function audioOf(item: XmlElement, base: string): string | null {
  const enclosures = attachmentsOf([...childrenOf(item, 'enclosure'), ...linksOf(item, 'enclosure')], base);
  const grouped = childrenOf(item, 'media:group').flatMap((group) => childrenOf(group, 'media:content'));
  const others = attachmentsOf([...childrenOf(item, 'podcast:alternateenclosure', 'media:content'), ...grouped], base);
  const best = ranked([...enclosures, ...others.filter(({ type }) => !type.includes('mpegurl'))], MEDIA)[0];
  if (best && best.rank < MEDIA.length) return best.url;
  return enclosures.find(({ url, type }) => !NOT_MEDIA.test(type) && !NOT_MEDIA.test(url))?.url ?? null;
}

function episodeOf(item: XmlElement, base: string): ListedEpisode {
  const group = childrenOf(item, 'media:group')[0];
  const notes = [...childrenOf(item, ...NOTES, 'itunes:subtitle'), ...childrenOf(group, ...NOTES)];
  const dates = childrenOf(item, 'pubdate', 'published', 'dc:date', 'atom:published');
  const transcripts = ranked(attachmentsOf(childrenOf(item, 'podcast:transcript'), base), TRANSCRIPTS);
  const keywords = childrenOf(item, 'itunes:keywords', 'category')
    .flatMap((keyword) => (attributeOf(keyword, 'term') || keyword.text).split(',', MAX_LIST))
    .slice(0, MAX_LIST);
  return {
    guid: textOf(item, 'guid', 'id')?.slice(0, MAX_URL) ?? null,
    title: titleOf(item) ?? 'Untitled episode',
    description: notes.map(({ text }) => text.trim()).reduce((a, b) => (b.length > a.length ? b : a), '') || null,
    link: pageOf(item, base),
    publishedAt:
      [...dates, ...childrenOf(item, 'updated')].map(({ text }) => parseDate(text.trim())).find(Boolean) ?? null,
    durationSeconds:
      parseDuration(textOf(item, 'itunes:duration')) ??
      parseDuration(attributeOf(childrenOf(group ?? item, 'media:content')[0], 'duration')),
    audioUrl: audioOf(item, base),
    transcriptUrls: [...new Set(transcripts.map(({ url }) => url))],
    people: peopleOf(item),
    keywords: [...new Set(keywords.flatMap((keyword) => lineOf(keyword) ?? []))],
  };
}

function detailsOf(channel: XmlElement, base: string): FeedDetails {
  const image =
    attributeOf(childrenOf(channel, 'itunes:image')[0], 'href') ||
    (textOf(childrenOf(channel, 'image')[0], 'url') ?? textOf(channel, 'itunes:image', 'logo', 'icon'));
  return {
    title: titleOf(channel) ?? (URL.parse(base)?.hostname || 'Untitled show'),
    description: textOf(channel, 'description', 'itunes:summary', 'subtitle', 'itunes:subtitle'),
    author: lineOf(textOf(channel, 'itunes:author', 'dc:creator') ?? textOf(childrenOf(channel, 'author')[0], 'name')),
    language: lineOf(textOf(channel, 'language', 'dc:language') ?? attributeOf(channel, 'xml:lang')),
    imageUrl: webUrl(image, base),
    link: pageOf(channel, base),
    people: peopleOf(channel),
  };
}

/** Where the feed starts. A server's warnings may come first, but a page that merely quotes a feed is no feed. */
export function startOfFeed(text: string): number | null {
  const head = text.slice(0, 2 ** 16);
  const start = head.search(/<(rss|feed|rdf:rdf|channel)[\s>]/i);
  if (start < 0 || /<(html|body)[\s>]/i.test(head.slice(0, start))) return null;
  const doctype = head.search(/<!DOCTYPE/i);
  return doctype >= 0 && doctype < start ? doctype : start;
}

const tooManyEpisodes = (): Problem =>
  new Problem(
    'too-large',
    `The feed is too large: it lists over ${MAX_EPISODES.toLocaleString('en')} episodes.`,
    {},
    422,
  );

/** Returns null when the text is not a feed. Relative URLs are resolved against `base`. */
export async function parseFeed(text: string, base: string): Promise<ParsedFeed | null> {
  const start = startOfFeed(text);
  if (start === null) return null;
  const episodes: ListedEpisode[] = [];
  const { document, unclosed } = await readXml(text.slice(start), FEEDS, (item) => {
    if (episodes.push(episodeOf(item, base)) > MAX_EPISODES) throw tooManyEpisodes();
  });
  const [root] = document.children;
  if (!root) return null;
  const channel = childrenOf(root, 'channel')[0] ?? root;
  return {
    ...detailsOf(channel, base),
    episodes,
    nextPageUrl: webUrl(attributeOf(linksOf(channel, 'next')[0], 'href'), base),
    newFeedUrl: webUrl(textOf(channel, 'itunes:new-feed-url'), base),
    isCutShort: unclosed.includes(channel.name),
  };
}
