// Everything that is written for one episode, named and shaped as podcast_scraper does it.
import { createHash } from 'node:crypto';
import type { Understanding } from '../../../understanding/analysis/understanding.ts';
import type { FeedEpisode } from '../../../understanding/feed.ts';
import type { CorpusShow } from './checkpoint.ts';
import { bridgeOf, giOf, kgOf } from './graph-files.ts';
import { fingerprintOfTranscripts } from './own-metadata.ts';
import { METADATA } from './run-folder.ts';
import { storedTranscript } from './transcript-files.ts';

/** When Earshot's own speech model made a transcript, and what that fell short of. */
export interface Listened {
  at: string;
  notice: string | null;
  isPartial: boolean;
}

export interface ProcessedEpisode {
  show: CorpusShow;
  episode: FeedEpisode;
  understanding: Understanding;
  jobId: string;
  at: string;
  listened?: Listened | undefined;
}

/** How many characters of the title go in a file's name. Each takes up to four bytes, and a name must fit in 255. */
const TITLE_IN_NAME = 40;
const TRANSCRIPT_SOURCES = { transcript: 'direct_download', 'speech-to-text': 'whisper_transcription' };

/** A file name that is safe on every file system. It differs for each job, so a redo never overwrites earlier files. */
function stemOf({ episode, jobId }: ProcessedEpisode): string {
  const words = episode.title.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  const title = Array.from(words.join(' ')).slice(0, TITLE_IN_NAME).join('').trim();
  const tag = createHash('sha256').update(`${jobId} ${episode.key}`).digest('hex').slice(0, 12);
  return `${episode.publishedAt?.slice(0, 10) ?? 'undated'} - ${title}_${tag}`;
}

/** Paths from the run folder, with their contents. The metadata file, which makes it an episode, comes last. */
export function episodeFiles(processed: ProcessedEpisode): [path: string, content: string][] {
  const stem = stemOf(processed);
  const { segments } = processed.understanding;
  const transcript = storedTranscript(segments);
  const transcriptPath = segments.length > 0 ? `transcripts/${stem}.txt` : null;
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  const files: [string, string][] = [
    [`metadata/${stem}.gi.json`, json(giOf(processed, transcript, transcriptPath ?? ''))],
    [`metadata/${stem}.kg.json`, json(kgOf(processed, transcriptPath ?? `metadata/${stem}${METADATA}`))],
    [`metadata/${stem}.bridge.json`, json(bridgeOf(processed))],
    [`metadata/${stem}${METADATA}`, json(metadataOf(processed, stem, transcriptPath))],
  ];
  if (!transcriptPath) return files;
  const segmentsPath = `transcripts/${stem}.segments.json`;
  return [[transcriptPath, transcript.text], [segmentsPath, JSON.stringify(transcript.segments)], ...files];
}

function metadataOf(
  { show, episode, understanding, jobId, at, listened }: ProcessedEpisode,
  stem: string,
  transcriptPath: string | null,
) {
  const { source, notice, language, summary, people, insights } = understanding;
  const { details } = show;
  const present = people.filter(({ role }) => role !== 'mentioned');
  return {
    feed: {
      feed_id: show.stackFeedId,
      title: details.title,
      url: show.url,
      description: details.description,
      language: details.language ?? language,
      authors: details.author ? [details.author] : [],
      image_url: details.imageUrl,
    },
    episode: {
      episode_id: episode.key,
      guid: episode.guid,
      title: episode.title,
      description: episode.description,
      published_date: episode.publishedAt,
      link: episode.link,
      duration_seconds: episode.durationSeconds === null ? null : Math.round(episode.durationSeconds),
    },
    content: {
      media_url: episode.audioUrl,
      transcript_file_path: transcriptPath,
      transcript_source: source === 'show-notes' ? null : TRANSCRIPT_SOURCES[source],
      speakers: present.map(({ name, role }, index) => ({ id: `speaker_${index + 1}`, name, role })),
    },
    summary: { title: null, bullets: summary.bullets, raw_text: summary.text },
    processing: { processing_timestamp: at, run_id: jobId, schema_version: '1.0.0' },
    grounded_insights: {
      artifact_path: `metadata/${stem}.gi.json`,
      insight_count: insights.length,
      generated_at: at,
      schema_version: '3.1',
    },
    knowledge_graph: { artifact_path: `metadata/${stem}.kg.json`, generated_at: at, schema_version: '2.0' },
    earshot: {
      source,
      notice,
      private: show.isPrivate,
      listened_at: listened?.at,
      listening_notice: listened?.notice ?? undefined,
      partial: listened?.isPartial || undefined,
      listed_transcripts: fingerprintOfTranscripts(episode.transcriptUrls),
    },
  };
}
