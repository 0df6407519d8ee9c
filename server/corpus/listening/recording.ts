// Gets an episode's audio into the cache as an MP3, cut into parts, or finds it there with what was heard before.
import { existsSync } from 'node:fs';
import { rename, stat } from 'node:fs/promises';
import { Problem } from '../../../shared/platform/problem.ts';
import { retry, Retryable } from '../../platform/network/retry.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { containerOf, convertToMp3, downloadAudio, isWebPage, type Fetching } from '../../understanding/audio/files.ts';
import { audioFileOf, forgetAudio, readNotebook, writeNotebook, type Notebook } from './audio-cache.ts';
import { processOf } from './listener.ts';

const DOWNLOAD_TRIES = 3;
/** Less than this of a download that broke off is a few seconds, which is not worth calling a transcript. */
const LEAST_WORTH_HEARING = 100_000;

export interface Recording {
  episodeId: string;
  url: string;
  fetching: Fetching & { signal: AbortSignal };
}

const unreadable = (detail: string): Problem => new Problem('unreadable-audio', detail);
const sizeOf = async (file: string): Promise<number> => (await stat(file).catch(() => null))?.size ?? 0;

/** Returns why the download broke off, when enough came before that, and null when it is whole. */
async function download({ url, fetching }: Recording, attempt: string, file: string): Promise<string | null> {
  try {
    await retry(fetching, () =>
      downloadAudio(url, fetching, attempt).catch(async (error: unknown) => {
        // The attempt that came furthest is kept.
        if ((await sizeOf(attempt)) > (await sizeOf(file))) await rename(attempt, file);
        throw error instanceof Problem && error.extra.transient ? new Retryable(error, DOWNLOAD_TRIES) : error;
      }),
    );
    await rename(attempt, file);
    return null;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.extra.transient && (await sizeOf(file)) >= LEAST_WORTH_HEARING) return error.message;
    throw new Problem(error.code, `The audio could not be downloaded. ${error.message}`, error.extra);
  }
}

async function fetchAsMp3(relay: Relay, recording: Recording): Promise<string | null> {
  const { episodeId, fetching } = recording;
  const [file, target] = [audioFileOf(relay, episodeId, 'download'), audioFileOf(relay, episodeId, 'converted')];
  await forgetAudio(relay, episodeId);
  try {
    const brokeOff = await download(recording, audioFileOf(relay, episodeId, 'attempt'), file);
    if ((await sizeOf(file)) === 0) throw unreadable('The audio link gave an empty file.');
    if (await isWebPage(file)) throw unreadable('The audio link gave a web page, not audio.');
    const container = await containerOf(file);
    if (container && !(await convertToMp3({ file, container, target }, 'for people too', fetching.signal))) {
      throw unreadable(
        `The audio is ${container.name}, not MP3. Install ffmpeg on the relay's machine, then listen again.`,
      );
    }
    await rename(container ? target : file, audioFileOf(relay, episodeId));
    return brokeOff;
  } finally {
    await forgetAudio(relay, episodeId, ['attempt', 'download', 'converted']);
  }
}

export async function openRecording(relay: Relay, recording: Recording): Promise<Notebook> {
  const { episodeId, fetching } = recording;
  const isCached = existsSync(audioFileOf(relay, episodeId));
  const begun = isCached && (await readNotebook(relay, episodeId));
  if (begun) return begun;
  const brokeOff = isCached ? null : await fetchAsMp3(relay, recording);
  const notebook = { brokeOff, parts: await processOf(relay).cut(audioFileOf(relay, episodeId), fetching.signal) };
  if (notebook.parts.length === 0) {
    await forgetAudio(relay, episodeId);
    throw unreadable('The audio link gave a file that is damaged, or in no known audio format.');
  }
  await writeNotebook(relay, episodeId, notebook);
  return notebook;
}
