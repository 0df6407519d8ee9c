// An episode's files on the stack, and the stamps that show whether one has been rewritten since it was read.
import { z } from 'zod';
import type { Transcript } from '../../../../shared/contract/episodes.ts';
import { isMetadata } from '../../../../shared/corpus/artifacts/metadata.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { decodeText } from '../../../../shared/platform/text/decode.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { parseStored } from '../../../platform/storage/stored-json.ts';
import { jsonOf } from '../parse-artifact.ts';
import type { CorpusEntry, EpisodeFiles } from '../stack.ts';
import { transcriptFromFiles, transcriptPathsOf } from '../transcript-artifact.ts';
import { refusalOf } from './calls.ts';
import { corpusLocation, type CorpusLocation } from './corpus-location.ts';
import type { EpisodeRow } from './replies.ts';
import { encodePath, send, type Reply, type StackRequest } from './wire.ts';

const MAX_FILE_BYTES = 20 * 2 ** 20;

export const FILES = ['metadata', 'gi', 'kg'] as const;
export type FileKind = (typeof FILES)[number];
const NAMES = { metadata: 'metadata', gi: 'insights', kg: 'knowledge graph' };

/** When a file was written, its size, and its ETag where the route that it came by gives one. */
const stampSchema = z.tuple([z.number(), z.number(), z.string().optional()]);
/** When a file was written, its size in bytes, and its ETag if that is known. */
export type Stamp = z.infer<typeof stampSchema>;

/** An entry's `version`, unpacked: a digest of its row in the catalogue, and the stamps that are known. */
export const versionSchema = z.object({
  row: z.string(),
  metadata: stampSchema.optional(),
  gi: stampSchema.optional(),
  kg: stampSchema.optional(),
});
export type Version = z.infer<typeof versionSchema>;

/** What `listEpisodes` gives, so that `readEpisode` needs no detail call. */
export interface ListedEntry extends CorpusEntry {
  row: EpisodeRow;
  location: CorpusLocation;
}

export function pathOf(row: EpisodeRow, kind: FileKind): string | null {
  if (kind === 'metadata') return row.metadata_relative_path;
  return row[`has_${kind}`] ? row[`${kind}_relative_path`] : null;
}

export function textFile(
  { path, signal }: Pick<CorpusLocation, 'path'> & Partial<CorpusLocation>,
  relpath: string,
): StackRequest {
  return { route: '/api/corpus/text-file', query: { path, relpath }, maxBytes: MAX_FILE_BYTES, signal };
}

export function stampOf({ headers, bytes }: Reply): Stamp {
  const whole = /\/(\d+)$/.exec(String(headers['content-range']))?.[1];
  // A proxy that compresses a reply marks its ETag as weak.
  const etag = String(headers.etag ?? '').replace(/^W\/|"/g, '');
  return [Date.parse(String(headers['last-modified'])) || 0, whole ? Number(whole) : bytes.length, etag];
}

export function isSameStamp(a: Stamp | undefined, b: Stamp): boolean {
  return a !== undefined && (a[2] && b[2] ? a[2] === b[2] : a[0] === b[0] && a[1] === b[1]);
}

/** The file's reply, or why this one file cannot be had. It rejects when the fault is the stack's as a whole. */
async function fetchFile(relay: Relay, ask: StackRequest): Promise<Reply | { missing: boolean; why: string }> {
  try {
    const reply = await send(relay, ask);
    if (reply.status === 200) return reply;
    throw refusalOf(relay, ask, reply);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.code === 'stack-reply-too-large') return { missing: false, why: 'is over 20 MB' };
    if (error.code === 'stack-failed') return { missing: false, why: 'makes the stack fail' };
    if (error.code !== 'stack-refused') throw error;
    return error.status === 404 ? { missing: true, why: 'is missing' } : { missing: false, why: 'cannot be read' };
  }
}

/** Stands in for a metadata file that cannot be read, such as one written as YAML, which the stack does not serve. */
function metadataFromRow(row: EpisodeRow): unknown {
  return {
    feed: { title: row.feed_display_title, url: row.feed_rss_url, image_url: row.feed_image_url },
    episode: { title: row.episode_title, published_date: row.publish_date, duration_seconds: row.duration_seconds },
    summary: row.summary_preview,
  };
}

export async function readEpisode(relay: Relay, entry: CorpusEntry): Promise<EpisodeFiles> {
  const { row, location } = entry as ListedEntry;
  const version = parseStored(versionSchema, entry.version, 'version of an episode');
  const files: EpisodeFiles = { metadata: metadataFromRow(row), gi: null, kg: null, faults: [] };
  for (const kind of FILES) {
    const path = pathOf(row, kind);
    if (!path || /\.ya?ml$/.test(path)) continue;
    // The artifact route is about twice as quick, but gives no stamp, and fails on a byte-order mark or a NaN. So it
    // is tried first for the files that the artifact list stamped.
    const plain = textFile(location, path);
    const quick = { ...plain, route: `/api/artifacts/${encodePath(path)}`, query: { path: location.path } };
    const first = version[kind]?.length === 2 ? await fetchFile(relay, quick) : null;
    const reply = first && !('why' in first) ? first : await fetchFile(relay, plain);
    if ('why' in reply) {
      files.faults.push(`Its ${NAMES[kind]} file ${reply.why}.`);
      continue;
    }
    if (!first) version[kind] = stampOf(reply);
    const json = jsonOf(reply.bytes);
    if (json === undefined || json === null) files.faults.push(`Its ${NAMES[kind]} file is not valid JSON.`);
    else if (kind === 'metadata' && !isMetadata(json)) files.faults.push('Its metadata file holds something else.');
    else files[kind] = json;
  }
  return { ...files, version: JSON.stringify(version) };
}

export async function readTranscript(relay: Relay, { metadataPath }: CorpusEntry): Promise<Transcript | null> {
  const location = corpusLocation(relay);
  const read = async (path: string): Promise<Buffer | null> => {
    const reply = await fetchFile(relay, textFile(location, path));
    if (!('why' in reply)) return reply.bytes;
    if (reply.missing) return null;
    throw new Problem('stack-failed', `The transcript's file on the stack ${reply.why}.`);
  };
  const metadata = jsonOf((await read(metadataPath)) ?? Buffer.alloc(0));
  const paths = transcriptPathsOf(metadataPath, metadata);
  if (!paths) return null;
  for (const path of paths.segments) {
    const timed = transcriptFromFiles({ text: null, segments: jsonOf((await read(path)) ?? Buffer.alloc(0)) });
    if (timed) return timed;
  }
  const bytes = await read(paths.text);
  if (!bytes) return null;
  if (paths.text.endsWith('.txt')) return transcriptFromFiles({ text: decodeText(bytes), segments: null }, metadata);
  // The stack keeps a publisher's captions in the format that they came in.
  const { parseTranscript } = await import('../../../understanding/transcripts/parse.ts');
  return { segments: parseTranscript(bytes) };
}
