// Keeps the audio that was listened to. Publishers insert other advertisements in each download, so only this copy
// matches the transcript's times. Beside each lies what has been heard of it, until its episode is done.
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { sha256 } from '../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { cacheFolder } from '../../platform/storage/data-folder.ts';
import { parseCached } from '../../platform/storage/stored-json.ts';
import { heardPartSchema, partSchema } from '../../understanding/listening/heard.ts';
import { jobOf, unfinishedJobIds } from '../jobs/store.ts';

const notebookSchema = z.object({
  parts: z.array(partSchema.extend({ heard: heardPartSchema.optional() })),
  /** Why the download broke off, when it did. */
  brokeOff: z.string().nullable(),
});
export type Notebook = z.infer<typeof notebookSchema>;

type Holder = Pick<Relay, 'settings'>;
const KINDS = ['mp3', 'attempt', 'download', 'converted', 'json', 'json-part'] as const;

const folderOf = ({ settings }: Holder): string => join(cacheFolder(settings.EARSHOT_DATA_DIR), 'audio');
const stemOf = (episodeId: string): string => sha256(episodeId).slice(0, 32);

export const audioFileOf = (relay: Holder, episodeId: string, kind: (typeof KINDS)[number] = 'mp3'): string =>
  join(folderOf(relay), `${stemOf(episodeId)}.${kind}`);

/** The stems of the episodes that are being listened to, which are never evicted. */
const inUse = perRelay(() => new Set<string>());

/** Marks an episode's audio as used at a time, which decides when it is evicted. Says whether the cache has it. */
export const touchAudio = (relay: Holder, episodeId: string, at = new Date()): Promise<boolean> =>
  utimes(audioFileOf(relay, episodeId), at, at).then(
    () => true,
    () => false,
  );

export async function holdingAudio<Result>(
  relay: Relay,
  episodeId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  inUse(relay).add(stemOf(episodeId));
  try {
    await mkdir(folderOf(relay), { recursive: true });
    return await work();
  } finally {
    inUse(relay).delete(stemOf(episodeId));
  }
}

export async function forgetAudio(
  relay: Holder,
  episodeId: string,
  kinds: readonly (typeof KINDS)[number][] = KINDS,
): Promise<void> {
  for (const kind of kinds) await rm(audioFileOf(relay, episodeId, kind), { force: true });
}

export async function readNotebook(relay: Holder, episodeId: string): Promise<Notebook | null> {
  const text = await readFile(audioFileOf(relay, episodeId, 'json'), 'utf8').catch(() => null);
  return text === null ? null : parseCached(notebookSchema, text);
}

export async function writeNotebook(relay: Holder, episodeId: string, notebook: Notebook): Promise<void> {
  await writeFile(audioFileOf(relay, episodeId, 'json-part'), JSON.stringify(notebook));
  await rename(audioFileOf(relay, episodeId, 'json-part'), audioFileOf(relay, episodeId, 'json'));
}

/** Evicts the episodes that were used longest ago, until the rest fit. Those that a job may yet go on with stay. */
export async function trimAudioCache(relay: Relay): Promise<void> {
  const folder = folderOf(relay);
  const episodes = new Map<string, { size: number; usedAt: number }>();
  const names = await readdir(folder).catch((): string[] => []);
  const mayResume = names.length > 0 && unfinishedJobIds(relay).some((id) => jobOf(relay, id).listening);
  for (const name of names) {
    const [stem = '', file] = [name.split('.')[0], await stat(join(folder, name)).catch(() => null)];
    const { size = 0, usedAt = 0 } = episodes.get(stem) ?? {};
    if (file) episodes.set(stem, { size: size + file.size, usedAt: Math.max(usedAt, file.mtimeMs) });
  }
  let excess = [...episodes.values()].reduce(
    (sum, { size }) => sum + size,
    -relay.settings.EARSHOT_AUDIO_CACHE_MB * 1e6,
  );
  for (const [stem, { size }] of [...episodes].sort(([, a], [, b]) => a.usedAt - b.usedAt)) {
    if (excess <= 0) return;
    if (inUse(relay).has(stem) || (mayResume && names.includes(`${stem}.json`))) continue;
    await Promise.all(KINDS.map((kind) => rm(join(folder, `${stem}.${kind}`), { force: true })));
    excess -= size;
  }
}
