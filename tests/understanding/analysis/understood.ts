// Runs the analysis on an episode that a test describes.
import { contextOf } from '../../../server/understanding/analysis/context.ts';
import { understandEpisode } from '../../../server/understanding/analysis/understand.ts';
import type { EpisodeInput, Host, Understanding } from '../../../server/understanding/analysis/understanding.ts';
import type { Feed, FeedEpisode } from '../../../server/understanding/feed.ts';

export const episodeOf = (given: Partial<FeedEpisode> = {}): FeedEpisode => ({
  guid: 'one',
  key: 'one',
  title: 'An episode',
  description: null,
  link: null,
  publishedAt: null,
  durationSeconds: null,
  audioUrl: null,
  transcriptUrls: [],
  people: [],
  keywords: [],
  ...given,
});

export const feedOf = (given: Partial<Feed> = {}): Feed => ({
  title: 'Field Notes',
  language: 'en',
  description: null,
  author: null,
  imageUrl: null,
  link: null,
  people: [],
  episodes: [],
  ...given,
});

const stamp = (seconds: number) => new Date(seconds * 1000).toISOString().slice(11, 23);

/** A cue every ten seconds. A line may open with "Name: ". */
export const vttOf = (lines: string[]) =>
  ['WEBVTT', ...lines.map((line, index) => `${stamp(index * 10)} --> ${stamp(index * 10 + 10)}\n${line}`)].join('\n\n');

/** What a recogniser gives: a sentence every ten seconds, with no speakers. */
export const heardOf = (lines: string[]) =>
  lines.map((text, index) => ({ startSeconds: index * 10, endSeconds: index * 10 + 10, speaker: null, text }));

interface Given extends Partial<Pick<EpisodeInput, 'plan' | 'transcript' | 'heard' | 'spellings'>>, Partial<Host> {
  feed?: Partial<Feed>;
}

export function understood(
  episode: Partial<FeedEpisode>,
  { feed: details, plan = null, transcript, heard, spellings, ...host }: Given = {},
) {
  const feed = feedOf(details);
  return understandEpisode(
    {
      feed,
      episode: episodeOf(episode),
      context: contextOf(feed),
      plan,
      transcript,
      heard,
      spellings,
      fetching: { allowHosts: ['127.0.0.1', '!*'] },
    },
    {
      log() {},
      signal: new AbortController().signal,
      paid: { begin: async () => null, finish: async () => {} },
      ...host,
    },
  );
}

/** What each quote's positions point at in the segments. */
export const pointedAt = ({ segments, insights }: Understanding) =>
  insights
    .flatMap(({ quotes }) => quotes)
    .map(({ from, to }) => {
      const span = segments.slice(from.segment, to.segment + 1);
      const text = span.map((segment) => segment.text).join(' ');
      return {
        text: text.slice(from.offset, text.length - span.at(-1)!.text.length + to.offset),
        startSeconds: span[0]!.startSeconds,
        speakers: new Set(span.map(({ speaker }) => speaker)).size,
      };
    });

export const quoted = ({ insights }: Understanding) =>
  insights.flatMap(({ quotes }) => quotes).map(({ text, startSeconds }) => ({ text, startSeconds, speakers: 1 }));
