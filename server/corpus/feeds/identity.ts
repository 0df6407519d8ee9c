// Matches episodes from one fetch of a feed to the next. No single field is trusted, since publishers change guids,
// reuse them, move their audio and repeat their titles. Two fields must agree, and no other may contradict them.
import { createHash } from 'node:crypto';
import type { FeedEpisode } from '../../understanding/feed.ts';
import { timeSlicer } from './time-slicer.ts';

export type IdentifyingFields = Pick<FeedEpisode, 'guid' | 'title' | 'publishedAt' | 'durationSeconds' | 'audioUrl'>;
export type KnownEpisode = IdentifyingFields & { key: string };

/** An episode's identifying fields, normalised for comparison. An unknown field is empty. */
interface Fingerprint {
  /** All the fields, exactly as the feed wrote them. */
  whole: string;
  guid: string;
  title: string;
  /** The audio URL without its scheme. */
  audio: string;
  /** The audio's file name, which survives a new host, a tracking prefix and a fresh signature. */
  file: string;
  time: string;
  day: string;
  seconds: number | null;
}

function fingerprintOf({ guid, title, audioUrl, publishedAt, durationSeconds }: IdentifyingFields): Fingerprint {
  const audio = audioUrl?.replace(/^https?:\/\//, '') ?? '';
  const path = audio.split('?', 1)[0]!;
  return {
    whole: JSON.stringify([guid, title, audioUrl, publishedAt, durationSeconds]),
    guid: guid ?? '',
    title:
      title
        .toLowerCase()
        .replace(/[\s\p{P}]+/gu, ' ')
        .trim() || title,
    audio,
    file: path.slice(path.lastIndexOf('/') + 1),
    time: publishedAt ?? '',
    day: publishedAt?.slice(0, 10) ?? '',
    seconds: durationSeconds,
  };
}

/** Lengths may differ by a tenth, since inserted advertisements change them. */
function lengthsAgree({ seconds: a }: Fingerprint, { seconds: b }: Fingerprint): boolean {
  return a === null || b === null || Math.abs(a - b) <= Math.max(a, b) * 0.1;
}

/** Titles agree when one contains the other, as when “Encore:” is put in front. */
const titlesAgree = (a: Fingerprint, b: Fingerprint): boolean =>
  ` ${a.title} `.includes(` ${b.title} `) || ` ${b.title} `.includes(` ${a.title} `);

interface Rule {
  /** The fields that must be known and equal. */
  same: Exclude<keyof Fingerprint, 'seconds'>[];
  also?: (a: Fingerprint, b: Fingerprint) => boolean;
  /** The rule applies only when it finds exactly one episode on each side. */
  ifUnique?: true;
}

/** The matching rules, most reliable first. */
const RULES: Rule[] = [
  { same: ['whole'] },
  { same: ['guid', 'audio', 'title'] },
  { same: ['guid', 'audio'], ifUnique: true },
  { same: ['guid', 'title', 'time'] },
  {
    same: ['guid'],
    ifUnique: true,
    also: (a, b) =>
      titlesAgree(a, b) || a.day === b.day || (a.seconds !== null && a.seconds === b.seconds && a.file === b.file),
  },
  { same: ['audio', 'title', 'time'] },
  { same: ['audio', 'title'], also: lengthsAgree },
  { same: ['audio'], ifUnique: true, also: (a, b) => lengthsAgree(a, b) && (titlesAgree(a, b) || a.time === b.time) },
  { same: ['file', 'title', 'day'], ifUnique: true, also: lengthsAgree },
  { same: ['title', 'time'], ifUnique: true, also: lengthsAgree },
  { same: ['title', 'day'], ifUnique: true, also: (a, b) => a.seconds !== null && a.seconds === b.seconds },
  { same: ['title'], ifUnique: true, also: (a, b) => !(a.guid || b.guid || a.audio || b.audio || a.time || b.time) },
];

function groupKeyOf(fingerprint: Fingerprint, same: Rule['same']): string | null {
  const values = same.map((mark) => fingerprint[mark]);
  return values.includes('') ? null : values.join('\n');
}

function append<Item>(groups: Map<string, Item[]>, name: string | null, item: Item): void {
  if (name !== null && !groups.get(name)?.push(item)) groups.set(name, [item]);
}

function groupBy<Item extends { fingerprint: Fingerprint }>(
  items: Iterable<Item>,
  same: Rule['same'],
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, groupKeyOf(item.fingerprint, same), item);
  return groups;
}

interface Listing<Episode> {
  episode: Episode;
  fingerprint: Fingerprint;
  key?: string;
}

const REPEATS: Rule['same'][] = [
  ['audio', 'title'],
  ['guid', 'title', 'time', 'file'],
];

/** Drops each new item that repeats the recording of a known or older one, as a reissue does. */
function withoutRepeats<Episode>(listings: Listing<Episode>[]): Listing<Episode>[] {
  const seen = new Map<string, Fingerprint[]>();
  const repeats = new Set<Listing<Episode>>();
  for (const listing of [...listings.filter(({ key }) => key), ...listings.filter(({ key }) => !key).reverse()]) {
    const { fingerprint, key } = listing;
    const names = REPEATS.flatMap((same) => groupKeyOf(fingerprint, same) ?? []);
    const isRepeat = !key && names.some((name) => seen.get(name)?.some((other) => lengthsAgree(fingerprint, other)));
    if (isRepeat) repeats.add(listing);
    else for (const name of names) append(seen, name, fingerprint);
  }
  return listings.filter((listing) => !repeats.has(listing));
}

/** A new episode's key is its guid, as in podcast_scraper, or a hash when the guid is missing or taken. */
function newKey({ guid, audio, title, time }: Fingerprint, taken: Set<string>): string {
  if (guid && !taken.has(guid)) return guid;
  const hash = (salt: string): string =>
    `sha256:${createHash('sha256').update([guid, audio, title, time, salt].join('\n')).digest('hex')}`;
  return taken.has(hash('')) ? hash(String(taken.size)) : hash('');
}

/** Whether `episode` came from the item `listed` in the same fetch of the feed. */
export const isListing = (episode: IdentifyingFields, listed: IdentifyingFields | undefined): boolean =>
  episode.title === listed?.title && episode.audioUrl === listed.audioUrl;

/** The listed episodes in their order, each under the key that it had before or else a new one. */
export async function identify<Episode extends IdentifyingFields>(
  listed: Episode[],
  known: KnownEpisode[],
): Promise<(Episode & { key: string })[]> {
  const slice = timeSlicer();
  const mark = async <One extends IdentifyingFields>(episodes: One[]): Promise<Listing<One>[]> => {
    const marked = [];
    for (const episode of episodes) {
      marked.push({ episode, fingerprint: fingerprintOf(episode) });
      if (slice.isDue()) await slice.pause();
    }
    return marked;
  };
  const listings = await mark(listed);
  const [unmatched, unclaimed] = [new Set(listings), new Set(await mark(known))];
  for (const { same, also, ifUnique } of RULES) {
    if (slice.isDue()) await slice.pause();
    if (unclaimed.size === 0 || unmatched.size === 0) break;
    const candidates = groupBy(unclaimed, same);
    for (const [name, group] of groupBy(unmatched, same)) {
      const earlier = candidates.get(name) ?? [];
      if (ifUnique && (group.length > 1 || earlier.length > 1)) continue;
      // Items are matched oldest first, since a feed grows at its top.
      for (const [index, listing] of group.toReversed().entries()) {
        const match = earlier[index];
        if (!match || (also && !also(listing.fingerprint, match.fingerprint))) continue;
        listing.key = match.episode.key;
        unmatched.delete(listing);
        unclaimed.delete(match);
      }
    }
  }
  const taken = new Set(known.map(({ key }) => key));
  const episodes = [];
  for (const { episode, fingerprint, key = newKey(fingerprint, taken) } of withoutRepeats(listings).toReversed()) {
    taken.add(key);
    episodes.push({ ...episode, key });
    if (slice.isDue()) await slice.pause();
  }
  return episodes.reverse();
}
