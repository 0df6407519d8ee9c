// Caches the transcripts that were read from a remote stack, so that they can be read while it sleeps.
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { transcriptSchema } from '../../../shared/contract/episodes.ts';
import { newId, sha256 } from '../../platform/access/secrets.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { cacheFolder } from '../../platform/storage/data-folder.ts';
import { parseCached } from '../../platform/storage/stored-json.ts';

const copySchema = z.object({ version: z.string(), transcript: transcriptSchema });
type Copy = z.infer<typeof copySchema>;

const fileOf = ({ settings }: Pick<Relay, 'settings'>, episodeId: string): string =>
  join(cacheFolder(settings.EARSHOT_DATA_DIR), 'transcripts', `${sha256(episodeId).slice(0, 32)}.json`);

export async function cachedTranscript(relay: Pick<Relay, 'settings'>, episodeId: string): Promise<Copy | null> {
  try {
    return parseCached(copySchema, await readFile(fileOf(relay, episodeId), 'utf8'));
  } catch {
    return null;
  }
}

/** Caches a transcript. A failure to write it, as on a full disk, is only logged. */
export async function cacheTranscript(
  relay: Pick<Relay, 'settings' | 'log'>,
  episodeId: string,
  copy: Copy,
): Promise<void> {
  const file = fileOf(relay, episodeId);
  const partial = `${file}.${newId()}`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(partial, JSON.stringify(copy));
    await rename(partial, file);
  } catch (error) {
    relay.log.warn({ err: error }, 'could not keep a transcript');
    await rm(partial, { force: true }).catch(() => undefined);
  }
}

export function removeCachedTranscript(relay: Pick<Relay, 'settings'>, episodeId: string): void {
  rm(fileOf(relay, episodeId), { force: true }).catch(() => undefined);
}
