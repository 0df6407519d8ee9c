// An episode's `metadata.json`. What podcast_scraper's format has no place for, the embedded stack puts under `earshot`.
import type { EpisodeSource } from '../../contract/episodes.ts';
import { amountOf, fieldsOf, isFields, listOf, textOf, timeOf, webUrlOf } from './loose.ts';

export interface Metadata {
  feed: {
    title: string | null;
    url: string | null;
    description: string | null;
    imageUrl: string | null;
    language: string | null;
  };
  guid: string | null;
  title: string | null;
  publishedAt: string | null;
  durationSeconds: number | null;
  link: string | null;
  audioUrl: string | null;
  /** The transcript's path, relative to the folder above `metadata/`. */
  transcriptPath: string | null;
  speakers: { name: string; role: string | null }[];
  summary: { text: string | null; bullets: string[] };
  source: EpisodeSource;
  notice: string | null;
  /** When Earshot's own speech model made the transcript. */
  listenedAt: string | null;
  /** The feed needs a secret, so its episodes' addresses may hold one too. */
  isPrivate: boolean;
}

const MAX_TITLE = 500;
const MAX_SUMMARY = 6000;
const MAX_BULLETS = 30;
const SOURCES: EpisodeSource[] = ['transcript', 'speech-to-text', 'show-notes'];

export const isMetadata = (file: unknown): boolean => isFields(fieldsOf(file).episode);

/** The stack's ids of the feed and the episode, or null when the file lacks either. */
export function identityOf(file: unknown): { stackFeedId: string; stackEpisodeId: string } | null {
  const root = fieldsOf(file);
  const episode = fieldsOf(root.episode);
  const stackFeedId = textOf(fieldsOf(root.feed).feed_id) ?? textOf(root.feed_id);
  const stackEpisodeId = textOf(episode.episode_id) ?? textOf(root.episode_id) ?? textOf(episode.guid);
  return stackFeedId && stackEpisodeId ? { stackFeedId, stackEpisodeId } : null;
}

function summaryOf(value: unknown): Metadata['summary'] {
  const summary = typeof value === 'string' ? { text: value } : fieldsOf(value);
  const bullets = [...new Set(listOf(summary.bullets).flatMap((bullet) => textOf(bullet) ?? []))].slice(0, MAX_BULLETS);
  const text =
    textOf(summary.raw_text, MAX_SUMMARY) ?? textOf(summary.text, MAX_SUMMARY) ?? textOf(summary.short_summary);
  // `raw_text` can be the model's whole JSON reply, and some writers fill it by joining the bullets.
  const isProse = text !== null && !/^(?:```|\{\s*")/.test(text) && text !== bullets.join('\n');
  return { text: isProse ? text : null, bullets };
}

export function metadataOf(file: unknown): Metadata {
  const root = fieldsOf(file);
  const [feed, episode] = [fieldsOf(root.feed), fieldsOf(root.episode)];
  const [content, own] = [fieldsOf(root.content), fieldsOf(root.earshot)];
  const named = (names: unknown, role: string): unknown[] => listOf(names).map((name) => ({ name, role }));
  const speakers = [
    ...listOf(content.speakers),
    ...named(content.detected_hosts, 'host'),
    ...named(content.detected_guests, 'guest'),
  ].map(fieldsOf);
  const notices = [own.notice, own.listening_notice, fieldsOf(own.unheard).notice];
  const transcribed = /whisper|transcription/.test(textOf(content.transcript_source) ?? '');
  return {
    feed: {
      title: textOf(feed.title, MAX_TITLE),
      url: webUrlOf(feed.url),
      description: textOf(feed.description, MAX_SUMMARY),
      imageUrl: webUrlOf(feed.image_url) ?? webUrlOf(episode.image_url),
      language: textOf(feed.language, 35),
    },
    guid: textOf(episode.guid) ?? textOf(episode.episode_id),
    title: textOf(episode.title, MAX_TITLE),
    publishedAt: timeOf(episode.published_date),
    durationSeconds: amountOf(episode.duration_seconds),
    link: webUrlOf(episode.link),
    audioUrl: webUrlOf(content.media_url),
    transcriptPath: textOf(content.transcript_file_path),
    speakers: speakers.flatMap(({ name, role }) => {
      const text = textOf(name, 200);
      return text ? { name: text, role: textOf(role) } : [];
    }),
    summary: summaryOf(root.summary),
    source: SOURCES.find((source) => source === own.source) ?? (transcribed ? 'speech-to-text' : 'transcript'),
    notice: notices.flatMap((notice) => textOf(notice) ?? []).join(' ') || null,
    listenedAt: timeOf(own.listened_at),
    isPrivate: own.private === true,
  };
}
