// An episode's audio as a file: its download, its format, and its conversion to MP3 by ffmpeg.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Problem } from '../../../shared/platform/problem.ts';
import { guardedStream, type FetchOptions } from '../../platform/network/guarded-fetch.ts';
import { lowerPriority } from '../../platform/relay/package.ts';
import { tagLengthAt } from './mp3.ts';

const MAX_AUDIO_BYTES = 2 ** 30;
const LONGEST_MS = 30 * 60_000;

export type Fetching = Omit<FetchOptions, 'maxBytes'>;

export interface Container {
  /** What people call it. */
  name: string;
  /** What ffmpeg calls it. */
  format: string;
  /** The extension by which providers know it, or null when they do not take it. */
  extension: string | null;
}

/** By a file's first bytes. */
const CONTAINERS: [RegExp, Container][] = [
  [/^.{4}ftyp/s, { name: 'MP4', format: 'mov', extension: 'm4a' }],
  [/^OggS/, { name: 'Ogg', format: 'ogg', extension: 'ogg' }],
  [/^RIFF/, { name: 'WAV', format: 'wav', extension: 'wav' }],
  [/^fLaC/, { name: 'FLAC', format: 'flac', extension: 'flac' }],
  [/^.E\xdf\xa3/s, { name: 'WebM', format: 'matroska', extension: 'webm' }],
  [/^\xff[\xf0\xf1\xf8\xf9]/, { name: 'AAC', format: 'aac', extension: null }],
  [/^\xff[\xf4\xf5\xfc\xfd]/, { name: 'MP2', format: 'mp3', extension: null }],
  [/^FORM.{4}AIF/s, { name: 'AIFF', format: 'aiff', extension: null }],
  [/^0&\xb2u/, { name: 'Windows Media', format: 'asf', extension: null }],
];

/** Fails with a `Problem` when the publisher is the cause. What had arrived by then stays in the file. */
export async function downloadAudio(url: string, fetching: Fetching, file: string): Promise<void> {
  const { body } = await guardedStream(url, { ...fetching, maxBytes: MAX_AUDIO_BYTES, timeoutMs: LONGEST_MS });
  await pipeline(body, createWriteStream(file));
}

const headOf = (file: string, start: number): Promise<Buffer> =>
  buffer(createReadStream(file, { start, end: start + 15 }));

/** Null for MP3, and for whatever is not known. A feed's own word on the format is often wrong. */
export async function containerOf(file: string): Promise<Container | null> {
  const head = (await headOf(file, tagLengthAt(await headOf(file, 0), 0))).toString('latin1');
  return CONTAINERS.find(([start]) => start.test(head))?.[1] ?? null;
}

export const isWebPage = async (file: string): Promise<boolean> => /^\s*</.test((await headOf(file, 0)).toString());

const QUALITY = {
  'for a model': ['-ac', '1', '-ar', '16000', '-b:a', '48k'],
  'for people too': ['-ac', '2', '-ar', '44100', '-b:a', '96k', '-compression_level', '7'],
};

/** Returns false when there is no ffmpeg. */
export async function convertToMp3(
  { file, container, target }: { file: string; container: Container; target: string },
  quality: keyof typeof QUALITY,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  // Naming the container keeps ffmpeg from taking a publisher's file for a playlist and opening what it lists.
  const input = ['-nostdin', '-y', '-protocol_whitelist', 'file', '-f', container.format, '-i', file];
  const output = ['-vn', ...QUALITY[quality], '-fs', String(MAX_AUDIO_BYTES), '-f', 'mp3', target];
  const child = lowerPriority(spawn('ffmpeg', [...input, ...output], { stdio: 'ignore', signal, timeout: LONGEST_MS }));
  const ending = await once(child, 'exit').catch(() => null);
  signal?.throwIfAborted();
  if (!ending || ending[0] === 0) return ending !== null;
  throw new Problem(
    'unreadable-audio',
    `The ${container.name} audio is damaged or cut short, and ffmpeg could not read it.`,
  );
}
