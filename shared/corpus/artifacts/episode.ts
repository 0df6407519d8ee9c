// Turns a stack's files into a complete `Episode`, whatever they hold. The module is pure and also runs in a browser.
import type { Episode } from '../../contract/episodes.ts';
import { insightsOf } from './insights.ts';
import { isLayer, layerOf, nodesOfType } from './layer.ts';
import { amountOf, fieldsOf, isFields, shortHash, textOf, timeOf, webUrlOf } from './loose.ts';
import { metadataOf } from './metadata.ts';
import { subjectsOf } from './subjects.ts';

/** Parsed JSON, unchecked. Any of the three may be missing. */
export interface Artifacts {
  metadata?: unknown;
  gi?: unknown;
  kg?: unknown;
}

/** What the relay knows better than the files. Loose files get ids of their own, made from what they hold. */
export type Known = Partial<Pick<Episode, 'id' | 'feedId' | 'addedAt' | 'guid' | 'feedTitle'>> & {
  /** Whether to leave out the episode's URLs, which may hold the feed's secret. */
  isPrivate?: boolean;
};

const EPOCH = new Date(0).toISOString();

const withoutLogin = (url: string | null): string | null => (url && /^\w+:\/\/[^/?#]*@/.test(url) ? null : url);

export function episodeFromArtifacts(files: Artifacts, known: Known = {}): Episode {
  const metadata = metadataOf(files.metadata);
  const [gi, kg] = [layerOf(files.gi), layerOf(files.kg)];
  const own = { ...nodesOfType(kg, 'Episode')[0]?.properties, ...nodesOfType(gi, 'Episode')[0]?.properties };
  const title = metadata.title ?? textOf(own.title, 500) ?? 'Untitled episode';
  const fileId = textOf(fieldsOf(files.gi).episode_id) ?? textOf(fieldsOf(files.kg).episode_id);
  const guid = metadata.guid ?? known.guid ?? fileId ?? title;
  const feed = textOf(own.feed_id) ?? textOf(own.podcast_id) ?? metadata.feed.url ?? '';
  const scope = {
    id: known.id ?? `episode:${shortHash(feed)}${shortHash(guid)}`,
    feedId: known.feedId ?? `show:${shortHash(feed)}`,
  };
  // The schemas demand a date, so a graph file has a stand-in where the feed gave none.
  const dated = isFields(files.metadata) ? metadata.publishedAt : timeOf(own.publish_date);
  const publishedAt = dated === EPOCH ? null : dated;
  const audioUrl = metadata.audioUrl ?? webUrlOf(own.audio_url);
  const isPrivate = metadata.isPrivate || known.isPrivate;
  const subjects = subjectsOf([kg, gi], metadata.speakers, scope);
  return {
    ...scope,
    guid,
    feedTitle: metadata.feed.title ?? known.feedTitle ?? 'Unknown show',
    title,
    publishedAt,
    addedAt: known.addedAt ?? publishedAt ?? EPOCH,
    durationSeconds: metadata.durationSeconds || Math.round((amountOf(own.duration_ms) ?? 0) / 1000) || null,
    source: metadata.source,
    hasGi: isLayer(files.gi),
    hasKg: isLayer(files.kg),
    link: isPrivate ? null : withoutLogin(metadata.link),
    audioUrl: isPrivate ? null : withoutLogin(audioUrl),
    hasAudio: audioUrl !== null,
    hasTranscript: metadata.transcriptPath !== null && metadata.source !== 'show-notes',
    ...(metadata.listenedAt && { listenedAt: metadata.listenedAt }),
    language: metadata.feed.language,
    notice: metadata.notice,
    summary: metadata.summary,
    ...subjects,
    insights: insightsOf(gi, subjects.topics, scope, metadata.source !== 'show-notes'),
  };
}
