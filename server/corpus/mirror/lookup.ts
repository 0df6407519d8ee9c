// Maps the relay's ids back to what the stack and the publisher know.
import type { Transcript } from '../../../shared/contract/episodes.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { stackOf } from '../stack/current.ts';
import type { CorpusEntry } from '../stack/stack.ts';
import { cachedTranscript, cacheTranscript } from './transcripts.ts';

type Reader = Pick<Relay, 'db'>;

const ENTRIES = `SELECT stack_feed_id AS stackFeedId, stack_episode_id AS stackEpisodeId,
  metadata_path AS metadataPath, version FROM mirrored_episodes`;

export function entryOf({ db }: Reader, episodeId: string): CorpusEntry | null {
  return db.get<CorpusEntry>(`${ENTRIES} WHERE id = ?`, episodeId) ?? null;
}

export function entriesOfShow({ db }: Reader, showId: string): CorpusEntry[] {
  return db.all<CorpusEntry>(`${ENTRIES} WHERE show_id = ?`, showId);
}

export const allEntries = ({ db }: Reader): CorpusEntry[] => db.all(ENTRIES);

export function entryAtPath({ db }: Reader, metadataPath: string): CorpusEntry | null {
  return db.get<CorpusEntry>(`${ENTRIES} WHERE metadata_path = ? LIMIT 1`, metadataPath) ?? null;
}

/** The bounds of the paths inside a folder: `0` is the character after the slash. */
const inside = (folder: string): string[] => [`${folder}/`, `${folder}0`];

/** The show whose episodes lie in this folder of the corpus, if they are all of one. */
export function showUnder({ db }: Reader, folder: string): string | null {
  const sql = 'SELECT DISTINCT show_id AS id FROM mirrored_episodes WHERE metadata_path BETWEEN ? AND ? LIMIT 2';
  const [show, another] = db.all<{ id: string }>(sql, ...inside(folder));
  return show && !another ? show.id : null;
}

/** An episode that is redone moves, so where it lay at first tells which run added it. Newest first. */
export function episodesUnder({ db }: Reader, folder: string, when: 'now' | 'at first'): string[] {
  const column = when === 'now' ? 'metadata_path' : 'first_path';
  const sql = `SELECT id FROM mirrored_episodes WHERE ${column} BETWEEN ? AND ? AND +sort_key NOTNULL ORDER BY +sort_key DESC`;
  return db.all<{ id: string }>(sql, ...inside(folder)).map(({ id }) => id);
}

export function episodesAddedSince({ db }: Reader, since: string, showId: string | null): string[] {
  const sql = `SELECT id FROM mirrored_episodes
    WHERE first_read_at >= ? AND show_id = coalesce(?, show_id) AND +sort_key NOTNULL ORDER BY +sort_key DESC`;
  return db.all<{ id: string }>(sql, since, showId).map(({ id }) => id);
}

/** An episode's audio URL. It may hold a private feed's secret, so it is for the relay's own use. */
export function audioUrlOf({ db }: Reader, episodeId: string): string | null {
  const sql = 'SELECT audio_url AS url FROM mirrored_episodes WHERE id = ?';
  return db.get<{ url: string | null }>(sql, episodeId)?.url ?? null;
}

export function coverUrlOf({ db }: Reader, showId: string): string | null {
  const sql = 'SELECT cover_url AS url FROM mirrored_shows WHERE id = ?';
  return db.get<{ url: string | null }>(sql, showId)?.url ?? null;
}

/**
 * Reads a transcript, or returns null when there is none. Rejects when the stack is unreachable and no copy is cached.
 */
export async function readTranscript(relay: Relay, episodeId: string): Promise<Transcript | null> {
  const [entry, stack] = [entryOf(relay, episodeId), stackOf(relay)];
  if (!entry) return null;
  if (!stack.status().can.proxy) return stack.readTranscript(entry);
  const [identity, cached] = [stack.identity(), await cachedTranscript(relay, episodeId)];
  if (cached?.version === entry.version) return cached.transcript;
  try {
    const transcript = await stack.readTranscript(entry);
    const isCurrent = stack.identity() === identity && entryOf(relay, episodeId);
    if (transcript && isCurrent) await cacheTranscript(relay, episodeId, { version: entry.version, transcript });
    return transcript;
  } catch (error) {
    if (cached) return cached.transcript;
    throw error;
  }
}
