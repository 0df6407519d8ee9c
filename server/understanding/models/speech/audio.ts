// An episode's audio as parts that a provider takes. It waits on disk, as a publisher would not hold the connection
// open while each part is transcribed or the budget is awaited.
import { createReadStream } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Problem } from '../../../../shared/platform/problem.ts';
import { containerOf, convertToMp3, downloadAudio, type Fetching } from '../../audio/files.ts';
import { splitMp3, type AudioPart } from '../../audio/mp3.ts';
import { ModelFailure } from '../request.ts';

/** A part stays under OpenAI's 25 MB, and under Gemini's 20 MB once it is in base64. */
const PART_BYTES = 12 * 2 ** 20;
const WHOLE_BYTES = 24 * 2 ** 20;
const FOLDER_PREFIX = 'earshot-audio-';
const STALE_MS = 3 * 86_400_000;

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

async function download(url: string, options: Fetching, file: string): Promise<void> {
  try {
    await downloadAudio(url, options, file);
  } catch (error) {
    options.signal?.throwIfAborted();
    const why =
      error instanceof Problem ? error.message.replace(/\.$/, '') : 'it could not be written to the temporary folder';
    throw new ModelFailure(`the audio could not be loaded (${why})`);
  }
}

export async function* audioParts(
  url: string,
  options: Fetching,
  cutting: Cutting,
): AsyncGenerator<AudioPart & { extension: string }> {
  await sweep().catch(() => undefined);
  const folder = await mkdtemp(join(tmpdir(), FOLDER_PREFIX));
  try {
    const [file, converted] = [join(folder, 'audio'), join(folder, 'audio.mp3')];
    await download(url, options, file);
    const container = await containerOf(file);
    const isCuttable =
      !container ||
      (await convertToMp3({ file, container, target: converted }, 'for a model', options.signal).catch((error) => {
        throw error instanceof Problem ? new ModelFailure('ffmpeg could not read the audio') : error;
      }));
    if (!isCuttable) {
      const { extension } = container;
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
