// The one writer of the `episodes` and `shows` records, and of the rows that tie them to a stack's files.
import { z } from 'zod';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { episodeFromArtifacts } from '../../../shared/corpus/artifacts/episode.ts';
import { isLayer } from '../../../shared/corpus/artifacts/layer.ts';
import { isMetadata, metadataOf, type Metadata } from '../../../shared/corpus/artifacts/metadata.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';
import { htmlToText } from '../feeds/html-text.ts';
import { secretsOf, withoutSecrets } from '../feeds/secrets.ts';
import type { CorpusEntry, EpisodeFiles } from '../stack/stack.ts';
import { episodeIdFor, showIdOf } from './ids.ts';
import { removeCachedTranscript } from './transcripts.ts';

const lastReaderVersion = storedValue('mirror-reader', z.number());

/**
 * Raise this when the same files would give another episode or show than before, as after a fix in the artifact readers
 * or with a new field. Every episode that a relay already has is then read again.
 */
export const READER_VERSION = 1;
/** The first release did not store which reader it had. */
const FIRST_READER = 1;
/** This stands in place of the time of reading, on an episode that another version of the reader has read. */
export const OUTDATED = '';

/** An episode that has been read and waits to be stored. */
export interface ParsedEpisode {
  entry: CorpusEntry;
  episode: Episode;
  metadata: Metadata;
  /** Whether any of the episode's files could be read. */
  isUsable: boolean;
  fault: string | null;
}

function faultOf({ metadata, gi, kg, faults }: EpisodeFiles): string | null {
  const misshapen = [
    metadata !== null && !isMetadata(metadata) && 'Its metadata file holds something else.',
    gi !== null && !isLayer(gi) && 'Its insights file holds something else.',
    kg !== null && !isLayer(kg) && 'Its knowledge graph file holds something else.',
  ];
  return [...faults, ...misshapen].filter(Boolean).join(' ') || null;
}

export function parseEpisode(entry: CorpusEntry, files: EpisodeFiles): ParsedEpisode {
  const metadata = metadataOf(files.metadata);
  const { url } = metadata.feed;
  const episode = episodeFromArtifacts(files, {
    id: episodeIdFor(entry.stackFeedId, entry.stackEpisodeId),
    feedId: showIdOf(entry.stackFeedId),
    guid: entry.stackEpisodeId,
    addedAt: new Date().toISOString(),
    isPrivate: url !== null && secretsOf(url).length > 0,
  });
  const isUsable = isMetadata(files.metadata) || episode.hasGi || episode.hasKg;
  const fault = faultOf(files) ?? (isUsable ? null : 'Its files are missing.');
  if (fault) episode.notice = `Part of this episode could not be read. ${fault}`;
  return { entry: { ...entry, version: files.version ?? entry.version }, episode, metadata, isUsable, fault };
}

/** A show is described by its newest episode, so the result does not depend on the order of reading. */
function storeShow(relay: Pick<Relay, 'db' | 'signals'>, { episode, metadata: { feed } }: ParsedEpisode): void {
  const asOf = feed.title ? `${episode.publishedAt ?? '0'} ${episode.id}` : '';
  const isNewest = relay.db.run(
    `INSERT INTO mirrored_shows (id, cover_url, as_of) VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET cover_url = excluded.cover_url, as_of = excluded.as_of WHERE excluded.as_of >= as_of`,
    episode.feedId,
    feed.imageUrl,
    asOf,
  );
  if (!isNewest) return;
  putRecord(relay, 'shows', {
    id: episode.feedId,
    title: episode.feedTitle,
    description: feed.description && htmlToText(feed.description),
    url: feed.url && URL.canParse(feed.url) ? withoutSecrets(feed.url) : null,
    hasCover: feed.imageUrl !== null,
  });
}

/** A damaged record counts as none, so that reading the episode again mends it and the pass goes on. */
function storedEpisode(relay: Pick<Relay, 'db'>, id: string): Episode | null {
  try {
    return getRecord(relay, 'episodes', id);
  } catch (error) {
    if (error instanceof Problem && error.code === 'damaged-data') return null;
    throw error;
  }
}

/** Returns whether the episode is new. The caller holds a transaction. */
export function storeEpisode(relay: Pick<Relay, 'db' | 'signals'>, parsed: ParsedEpisode): boolean {
  const { entry, episode, metadata, isUsable, fault } = parsed;
  const before = storedEpisode(relay, episode.id);
  // A file that has become unreadable, perhaps only while it is written, does not take away what it gave before.
  const isWorse =
    fault &&
    before &&
    ((before.hasGi && !episode.hasGi) ||
      (before.hasKg && !episode.hasKg) ||
      (before.hasTranscript && !episode.hasTranscript));
  const isStored = isUsable && !isWorse;
  if (isStored) {
    storeShow(relay, parsed);
    putRecord(relay, 'episodes', { ...episode, addedAt: before?.addedAt ?? episode.addedAt });
  }
  relay.db.run(
    `INSERT INTO mirrored_episodes (id, show_id, stack_feed_id, stack_episode_id, metadata_path, version, sort_key,
       audio_url, fault, failed_reads, read_at, first_path, first_read_at)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET metadata_path = excluded.metadata_path, version = excluded.version,
       sort_key = coalesce(excluded.sort_key, sort_key), audio_url = coalesce(excluded.audio_url, audio_url),
       fault = excluded.fault, read_at = excluded.read_at,
       failed_reads = excluded.failed_reads * iif(version = excluded.version, failed_reads + 1, 1)`,
    episode.id,
    episode.feedId,
    entry.stackFeedId,
    entry.stackEpisodeId,
    entry.metadataPath,
    entry.version,
    isStored ? `${episode.publishedAt ?? '0'} ${episode.id}` : null,
    metadata.audioUrl ?? episode.audioUrl,
    fault,
    fault ? 1 : 0,
    episode.addedAt,
    entry.metadataPath,
    episode.addedAt,
  );
  return isStored && !before;
}

/**
 * Marks every episode once the reader has changed. Storing an episode clears its mark, so the work goes on after a
 * restart. The files' own versions stay, since a remote stack's listing and the transcripts' copies go by them.
 */
export function markOutdated({ db }: Pick<Relay, 'db'>): void {
  if ((lastReaderVersion.read(db) ?? FIRST_READER) === READER_VERSION) return;
  db.transaction(() => {
    db.run('UPDATE mirrored_episodes SET read_at = ?', OUTDATED);
    lastReaderVersion.write(db, READER_VERSION);
  });
}

/** Removes episodes, and the shows that they leave empty. The caller holds a transaction. */
export function removeMirrored(relay: Pick<Relay, 'db' | 'signals' | 'settings'>, ids: string[]): void {
  const { db } = relay;
  for (const id of ids) {
    db.run('DELETE FROM mirrored_episodes WHERE id = ?', id);
    removeRecord(relay, 'episodes', id);
    db.afterCommit(() => removeCachedTranscript(relay, id));
  }
  const empty = 'FROM mirrored_shows s WHERE NOT EXISTS (SELECT 1 FROM mirrored_episodes WHERE show_id = s.id)';
  for (const { id } of db.all<{ id: string }>(`SELECT id ${empty}`)) {
    db.run('DELETE FROM mirrored_shows WHERE id = ?', id);
    removeRecord(relay, 'shows', id);
  }
}
