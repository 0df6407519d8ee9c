// A stored transcript: its `.txt`, and the `.segments.json` beside it that has the times.
import type { Segment, Transcript } from '../../../shared/contract/episodes.ts';
import { amountOf, fieldsOf, listOf, textOf } from '../../../shared/corpus/artifacts/loose.ts';
import { metadataOf } from '../../../shared/corpus/artifacts/metadata.ts';

const MAX_SEGMENT = 20_000_000;
const LABELLED = /^(?:\[(?:(\d+):)?(\d+):(\d\d)\] *)?(?:(\p{L}[\p{L}\p{M}\p{N}_.'’\s-]{0,39}):\s+(?=\S))?/u;

/**
 * Where an episode's transcript lies, from the corpus's root; `segments` are the files to try, in order. Null when it
 * has none, or when its metadata points outside the corpus or at anything but a transcript.
 */
export function transcriptPathsOf(
  metadataPath: string,
  metadata: unknown,
): { text: string; segments: string[] } | null {
  const parts = metadataOf(metadata)
    .transcriptPath?.split(/[\\/]/)
    .filter((part) => part !== '.');
  if (!parts || parts.some((part) => !part || part.startsWith('.'))) return null;
  const text = [...metadataPath.split('/').slice(0, -2), ...parts].join('/');
  const stem = /^(.+)\.(?:txt|md|vtt|srt|json|html?)$/is.exec(text)?.[1];
  return stem ? { text, segments: [`${stem}.segments.json`, `${stem}.adfree.segments.json`] } : null;
}

function segmentsOfJson(file: unknown): Segment[] {
  return listOf(Array.isArray(file) ? file : fieldsOf(file).segments).flatMap((item) => {
    const segment = fieldsOf(item);
    const text = textOf(segment.text, MAX_SEGMENT);
    const speaker = textOf(segment.speaker_label, 200) ?? textOf(segment.speaker, 200);
    const times = { startSeconds: amountOf(segment.start), endSeconds: amountOf(segment.end) };
    return text ? { ...times, speaker, text, ...(segment.doubtful === true && { doubtful: true }) } : [];
  });
}

/** A line is a segment. What stands before a colon is a speaker if the metadata names it or it opens another line too. */
function segmentsOfText(text: string, speakers: string[]): Segment[] {
  const lines = text
    .split(/[\r\n]+/)
    .flatMap((line) => line.trim() || [])
    .map((line) => ({ line, parts: LABELLED.exec(line) ?? [] }));
  const turns = new Map<string | undefined, number>(speakers.map((name) => [name, 1]));
  for (const { parts } of lines) turns.set(parts[4], (turns.get(parts[4]) ?? 0) + 1);
  return lines.flatMap(({ line, parts: [lead = '', hours = '0', minutes, seconds, label] }) => {
    const speaker = label && (turns.get(label) ?? 0) > 1 ? label : null;
    const said = line.slice(label && !speaker ? lead.lastIndexOf(label) : lead.length);
    const startSeconds = minutes ? Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds) : null;
    return said ? { startSeconds, endSeconds: null, speaker, text: said } : [];
  });
}

/** Builds a transcript from the parsed segments file when that holds anything, and otherwise from the text. */
export function transcriptFromFiles(
  files: { text: string | null; segments: unknown },
  metadata?: unknown,
): Transcript | null {
  const timed = segmentsOfJson(files.segments);
  const speakers = metadataOf(metadata).speakers.map(({ name }) => name);
  const segments = timed.length > 0 ? timed : segmentsOfText(files.text ?? '', speakers);
  return segments.length > 0 ? { segments } : null;
}
