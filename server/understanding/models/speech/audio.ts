// An episode's audio as parts that a provider takes. It waits on disk, as a publisher would not hold the connection
// open while each part is transcribed or the budget is awaited.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Problem } from '../../../../shared/platform/problem.ts';
import { guardedStream, type FetchOptions } from '../../../platform/network/guarded-fetch.ts';
import { ModelFailure } from '../request.ts';
import { splitMp3, type AudioPart } from './mp3.ts';

const MAX_AUDIO_BYTES = 2 ** 30;
const DOWNLOAD_MS = 30 * 60_000;
/** A part stays under OpenAI's 25 MB, and under Gemini's 20 MB once it is in base64. */
const PART_BYTES = 12 * 2 ** 20;
const WHOLE_BYTES = 24 * 2 ** 20;
const FOLDER_PREFIX = 'earshot-audio-';
const STALE_MS = 3 * 86_400_000;

/** By a file's first bytes: ffmpeg's name for the container, and the extension that providers know it by. */
const CONTAINERS: [RegExp, string, string | null][] = [
  [/^.{4}ftyp/s, 'mov', 'm4a'],
  [/^OggS/, 'ogg', 'ogg'],
  [/^RIFF/, 'wav', 'wav'],
  [/^fLaC/, 'flac', 'flac'],
  [/^.E\xdf\xa3/s, 'matroska', 'webm'],
  [/^\xff[\xf1\xf9]/, 'aac', null],
];

export interface Cutting {
  seconds: number;
  /** Whether the provider takes formats other than MP3. */
  takesAnyFormat: boolean;
}

/** Removes the folders that killed processes left behind. */
async function sweep(): Promise<void> {
  for (const name of (await readdir(tmpdir())).filter((each) => each.startsWith(FOLDER_PREFIX))) {
    const folder = join(tmpdir(), name);
    if (Date.now() - (await stat(folder)).mtimeMs > STALE_MS) await rm(folder, { recursive: true });
  }
}

/** Converts audio to MP3. Returns false when there is no ffmpeg. */
async function convert(
  file: string,
  container: string,
  target: string,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  // Naming the container keeps ffmpeg from taking a publisher's file for a playlist and opening what it lists.
  const input = ['-nostdin', '-protocol_whitelist', 'file', '-f', container, '-i', file];
  const child = spawn('ffmpeg', [...input, '-vn', '-ac', '1', '-ar', '16000', '-b:a', '48k', '-f', 'mp3', target], {
    stdio: 'ignore',
    signal,
    timeout: DOWNLOAD_MS,
  });
  const ending = await once(child, 'exit').catch(() => null);
  signal?.throwIfAborted();
  if (ending && ending[0] !== 0) throw new ModelFailure('ffmpeg could not read the audio');
  return ending !== null;
}

async function download(url: string, options: Omit<FetchOptions, 'maxBytes'>, file: string): Promise<void> {
  try {
    const { body } = await guardedStream(url, { ...options, maxBytes: MAX_AUDIO_BYTES, timeoutMs: DOWNLOAD_MS });
    await pipeline(body, createWriteStream(file));
  } catch (error) {
    options.signal?.throwIfAborted();
    const why =
      error instanceof Problem ? error.message.replace(/\.$/, '') : 'it could not be written to the temporary folder';
    throw new ModelFailure(`the audio could not be loaded (${why})`);
  }
}

export async function* audioParts(
  url: string,
  options: Omit<FetchOptions, 'maxBytes'>,
  cutting: Cutting,
): AsyncGenerator<AudioPart & { extension: string }> {
  await sweep().catch(() => undefined);
  const folder = await mkdtemp(join(tmpdir(), FOLDER_PREFIX));
  try {
    const [file, converted] = [join(folder, 'audio'), join(folder, 'audio.mp3')];
    await download(url, options, file);
    const head = (await buffer(createReadStream(file, { end: 15 }))).toString('latin1');
    const [, container, extension] = CONTAINERS.find(([start]) => start.test(head)) ?? [];
    if (container && !(await convert(file, container, converted, options.signal))) {
      const fits = extension && cutting.takesAnyFormat && (await stat(file)).size <= WHOLE_BYTES;
      if (!fits) throw new ModelFailure('this audio is not MP3, and cutting it into parts needs ffmpeg installed');
      return yield { bytes: await readFile(file), extension, startSeconds: 0, seconds: null };
    }
    let parts = 0;
    for await (const part of splitMp3(createReadStream(container ? converted : file), {
      bytes: PART_BYTES,
      seconds: cutting.seconds,
    })) {
      parts++;
      yield { ...part, extension: 'mp3' };
    }
    if (parts === 0) throw new ModelFailure('the audio link gave no audio in a known format');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
