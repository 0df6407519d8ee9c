// Which episode is which, from one reading of a feed to the next. No one field is trusted: publishers change guids,
// reuse them, move their audio and repeat their titles. Two fields must agree, and nothing may contradict them.
import { createHash } from 'node:crypto';
import type { FeedEpisode } from '../../../shared/corpus/feeds/feed.ts';
import { pacer } from './pace.ts';

export type Traits = Pick<FeedEpisode, 'guid' | 'title' | 'publishedAt' | 'durationSeconds' | 'audioUrl'>;
export type KnownEpisode = Traits & { key: string };

/** Traits in the form in which they are compared; one that is unknown is empty. */
interface Marks {
  /** All of them as they were written. */
  whole: string;
  guid: string;
  title: string;
  /** The address without its scheme. */
  audio: string;
  /** Only its file name, which survives a new host, a tracking prefix and a fresh signature. */
  file: string;
  time: string;
  day: string;
  seconds: number | null;
}

function marksOf({ guid, title, audioUrl, publishedAt, durationSeconds }: Traits): Marks {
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

/** Inserted advertisements move a length a little. */
function lengthsAgree({ seconds: a }: Marks, { seconds: b }: Marks): boolean {
  return a === null || b === null || Math.abs(a - b) <= Math.max(a, b) * 0.1;
}

/** As when “Encore:” is put in front. */
const titlesAgree = (a: Marks, b: Marks): boolean =>
  ` ${a.title} `.includes(` ${b.title} `) || ` ${b.title} `.includes(` ${a.title} `);

interface Rule {
  /** These must be known and equal. */
  same: Exclude<keyof Marks, 'seconds'>[];
  also?: (a: Marks, b: Marks) => boolean;
  /** It decides only where it finds one episode on each side. */
  alone?: true;
}

/** Surest first. */
const RULES: Rule[] = [
  { same: ['whole'] },
  { same: ['guid', 'audio', 'title'] },
  { same: ['guid', 'audio'], alone: true },
  { same: ['guid', 'title', 'time'] },
  {
    same: ['guid'],
    alone: true,
    also: (a, b) =>
      titlesAgree(a, b) || a.day === b.day || (a.seconds !== null && a.seconds === b.seconds && a.file === b.file),
  },
  { same: ['audio', 'title', 'time'] },
  { same: ['audio', 'title'], also: lengthsAgree },
  { same: ['audio'], alone: true, also: (a, b) => lengthsAgree(a, b) && (titlesAgree(a, b) || a.time === b.time) },
  { same: ['file', 'title', 'day'], alone: true, also: lengthsAgree },
  { same: ['title', 'time'], alone: true, also: lengthsAgree },
  { same: ['title', 'day'], alone: true, also: (a, b) => a.seconds !== null && a.seconds === b.seconds },
  { same: ['title'], alone: true, also: (a, b) => !(a.guid || b.guid || a.audio || b.audio || a.time || b.time) },
];

function nameOf(marks: Marks, same: Rule['same']): string | null {
  const values = same.map((mark) => marks[mark]);
  return values.includes('') ? null : values.join('\n');
}

function append<Item>(groups: Map<string, Item[]>, name: string | null, item: Item): void {
  if (name !== null && !groups.get(name)?.push(item)) groups.set(name, [item]);
}

function groupBy<Item extends { marks: Marks }>(items: Iterable<Item>, same: Rule['same']): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, nameOf(item.marks, same), item);
  return groups;
}

interface Listing<Episode> {
  episode: Episode;
  marks: Marks;
  key?: string;
}

const REPEATS: Rule['same'][] = [
  ['audio', 'title'],
  ['guid', 'title', 'time', 'file'],
];

/** A new item that lists the recording of a known or an older one, as a reissue does, is no further episode. */
function withoutRepeats<Episode>(listings: Listing<Episode>[]): Listing<Episode>[] {
  const kept = new Map<string, Marks[]>();
  const repeats = new Set<Listing<Episode>>();
  for (const listing of [...listings.filter(({ key }) => key), ...listings.filter(({ key }) => !key).reverse()]) {
    const { marks, key } = listing;
    const names = REPEATS.flatMap((same) => nameOf(marks, same) ?? []);
    const isRepeat = !key && names.some((name) => kept.get(name)?.some((other) => lengthsAgree(marks, other)));
    if (isRepeat) repeats.add(listing);
    else for (const name of names) append(kept, name, marks);
  }
  return listings.filter((listing) => !repeats.has(listing));
}

/** The guid where it is free, which is what podcast_scraper uses too. */
function newKey({ guid, audio, title, time }: Marks, taken: Set<string>): string {
  if (guid && !taken.has(guid)) return guid;
  const hash = (salt: string): string =>
    `sha256:${createHash('sha256').update([guid, audio, title, time, salt].join('\n')).digest('hex')}`;
  return taken.has(hash('')) ? hash(String(taken.size)) : hash('');
}

/** Whether `episode` is what became of the item `listed` of the same reading. */
export const isListing = (episode: Traits, listed: Traits | undefined): boolean =>
  episode.title === listed?.title && episode.audioUrl === listed.audioUrl;

/** The listed episodes in their order, each under the key that it had before or else a new one. */
export async function identify<Episode extends Traits>(
  listed: Episode[],
  known: KnownEpisode[],
): Promise<(Episode & { key: string })[]> {
  const pace = pacer();
  const mark = async <One extends Traits>(episodes: One[]): Promise<Listing<One>[]> => {
    const marked = [];
    for (const episode of episodes) {
      marked.push({ episode, marks: marksOf(episode) });
      if (pace.isDue()) await pace.pause();
    }
    return marked;
  };
  const listings = await mark(listed);
  const [unmatched, unclaimed] = [new Set(listings), new Set(await mark(known))];
  for (const { same, also, alone } of RULES) {
    if (pace.isDue()) await pace.pause();
    if (unclaimed.size === 0 || unmatched.size === 0) break;
    const candidates = groupBy(unclaimed, same);
    for (const [name, group] of groupBy(unmatched, same)) {
      const earlier = candidates.get(name) ?? [];
      if (alone && (group.length > 1 || earlier.length > 1)) continue;
      // Oldest first, since a feed grows at its top.
      for (const [index, listing] of group.toReversed().entries()) {
        const match = earlier[index];
        if (!match || (also && !also(listing.marks, match.marks))) continue;
        listing.key = match.episode.key;
        unmatched.delete(listing);
        unclaimed.delete(match);
      }
    }
  }
  const taken = new Set(known.map(({ key }) => key));
  const episodes = [];
  for (const { episode, marks, key = newKey(marks, taken) } of withoutRepeats(listings).toReversed()) {
    taken.add(key);
    episodes.push({ ...episode, key });
    if (pace.isDue()) await pace.pause();
  }
  return episodes.reverse();
}
