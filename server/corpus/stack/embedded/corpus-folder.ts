// Reads a corpus folder, whoever wrote it. Paths carry no meaning: an episode is what its metadata file says it is.
import { statSync } from 'node:fs';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join, posix, resolve, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Transcript } from '../../../../shared/contract/episodes.ts';
import { fieldsOf, isFields } from '../../../../shared/corpus/artifacts/loose.ts';
import { identityOf } from '../../../../shared/corpus/artifacts/metadata.ts';
import { shareRun } from '../../../../shared/platform/share-run.ts';
import { decodeText } from '../../../../shared/platform/text/decode.ts';
import { episodeIdFor } from '../../mirror/ids.ts';
import type { CorpusEntry, EpisodeFiles } from '../stack.ts';
import { transcriptFromFiles, transcriptPathsOf } from '../transcript-artifact.ts';
import { ownMetadataSchema, type OwnMetadata } from './own-metadata.ts';
import { METADATA, replaceFile } from './run-folder.ts';

const LARGEST_FILE = 64 * 2 ** 20;
const FILES_BETWEEN_YIELDS = 200;

/** The files that one run made for an episode. An episode that was redone has several versions. */
export interface EpisodeVersion extends CorpusEntry {
  runId: string | null;
  madeAt: number;
  own: OwnMetadata;
}

const processing = z
  .object({ processing: z.object({ processing_timestamp: z.string(), run_id: z.string().nullish().catch(null) }) })
  .transform(({ processing: { processing_timestamp: time, run_id } }) => ({
    runId: run_id ?? null,
    // podcast_scraper leaves the zone out, and runs in UTC in its container.
    madeAt: Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(time) ? time : `${time}Z`),
  }))
  .catch({ runId: null, madeAt: NaN });

const keyOf = (entry: CorpusEntry): string => JSON.stringify([entry.stackFeedId, entry.stackEpisodeId]);
const sibling = (metadataPath: string, suffix: string): string => metadataPath.slice(0, -METADATA.length) + suffix;
const isAbsent = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '');

function newestOf(episodes: EpisodeVersion[]): EpisodeVersion[] {
  const oldestFirst = episodes.toSorted((a, b) => a.madeAt - b.madeAt || (a.metadataPath < b.metadataPath ? -1 : 1));
  return [...new Map(oldestFirst.map((episode) => [keyOf(episode), episode])).values()];
}

export class CorpusFolder {
  /**
   * Parsed files by metadata path, so that a file is parsed again only when it has changed. Null marks a file that is
   * no episode.
   */
  private known = new Map<string, { version: string; episode: EpisodeVersion | null }>();

  /** Jobs write side by side, and clearing a folder of unfinished files must not meet one that is being written. */
  readonly exclusively = pLimit(1);

  constructor(
    readonly root: string,
    private readonly warn: (path: string) => void,
  ) {}

  private readonly scan = shareRun(async (): Promise<{ episodes: EpisodeVersion[]; complete: boolean }> => {
    const seen: typeof this.known = new Map();
    let complete = true;
    const missed = (error: unknown): undefined => void (complete &&= isAbsent(error));
    for (const folders = ['']; folders.length > 0;) {
      const folder = folders.pop() ?? '';
      for (const entry of (await readdir(join(this.root, folder), { withFileTypes: true }).catch(missed)) ?? []) {
        // Hidden folders are podcast_scraper's own state; hidden files are what a Mac leaves beside each one it copies.
        if (entry.name.startsWith('.')) continue;
        const isMetadata = entry.name.endsWith(METADATA);
        if (entry.isDirectory()) folders.push(posix.join(folder, entry.name));
        else if (isMetadata) {
          const path = posix.join(folder, entry.name);
          const parsed = await this.inspect(path).catch(missed);
          if (parsed) seen.set(path, parsed);
          if (seen.size % FILES_BETWEEN_YIELDS === 0) await setImmediate();
        }
      }
    }
    this.known = seen;
    return { episodes: [...seen.values()].flatMap(({ episode }) => episode ?? []), complete };
  });

  private async inspect(metadataPath: string): Promise<{ version: string; episode: EpisodeVersion | null }> {
    // Through the thread pool these calls cost several times as much, and a scan makes three for each episode.
    const stats = [METADATA, '.gi.json', '.kg.json'].map((suffix) =>
      statSync(join(this.root, sibling(metadataPath, suffix)), { throwIfNoEntry: false }),
    );
    const version = stats.map((each) => (each ? `${each.size}@${each.mtimeMs}` : '-')).join(' ');
    const before = this.known.get(metadataPath);
    if (before?.version === version) return before;
    const metadata = await this.json(metadataPath, []);
    const identity = identityOf(metadata);
    if (!identity) {
      this.warn(metadataPath);
      // Another program may be halfway through rewriting the file.
      return { version, episode: before?.episode ?? null };
    }
    const { runId, madeAt } = processing.parse(metadata);
    const own = ownMetadataSchema.parse(fieldsOf(metadata).earshot);
    return {
      version,
      episode: { ...identity, metadataPath, version, runId, own, madeAt: madeAt || (stats[0]?.mtimeMs ?? 0) },
    };
  }

  /** Lists the episodes. Where several runs did an episode, the newest version stands for it. */
  async list(): Promise<{ entries: EpisodeVersion[]; complete: boolean }> {
    const { episodes, complete } = await this.scan();
    return { entries: newestOf(episodes), complete };
  }

  /** The same episodes, by the relay's ids. */
  async byId(): Promise<Map<string, EpisodeVersion>> {
    const { entries } = await this.list();
    return new Map(entries.map((entry) => [episodeIdFor(entry.stackFeedId, entry.stackEpisodeId), entry]));
  }

  metadata({ metadataPath }: CorpusEntry): Promise<unknown> {
    return this.json(metadataPath, []);
  }

  async changeOwnMetadata(entry: CorpusEntry, change: OwnMetadata): Promise<void> {
    const metadata = await this.metadata(entry);
    if (!isFields(metadata)) return;
    const changed = { ...metadata, earshot: { ...fieldsOf(metadata.earshot), ...change } };
    await replaceFile(join(this.root, entry.metadataPath), `${JSON.stringify(changed, null, 2)}\n`);
  }

  /** Removes the versions in one folder that a newer one in the same folder has replaced. */
  async removeReplaced(folder: string): Promise<void> {
    const episodes = (await this.scan()).episodes.filter(({ metadataPath }) => metadataPath.startsWith(`${folder}/`));
    const newest = new Set(newestOf(episodes));
    for (const episode of episodes) if (!newest.has(episode)) await this.removeVersion(episode.metadataPath);
  }

  async read({ metadataPath }: CorpusEntry): Promise<EpisodeFiles> {
    const faults: string[] = [];
    const [metadata, gi, kg] = await Promise.all(
      [METADATA, '.gi.json', '.kg.json'].map((suffix) => this.json(sibling(metadataPath, suffix), faults)),
    );
    return { metadata, gi, kg, faults };
  }

  async transcript({ metadataPath }: CorpusEntry): Promise<Transcript | null> {
    const metadata = await this.json(metadataPath, []);
    const paths = transcriptPathsOf(metadataPath, metadata);
    if (!paths) return null;
    let segments: unknown = null;
    for (const path of paths.segments) segments ??= await this.json(path, []);
    return transcriptFromFiles({ text: await this.text(paths.text, []), segments }, metadata);
  }

  /** Removes every version of the episodes, or an older one would come back in an episode's place. */
  async remove(entries: CorpusEntry[]): Promise<void> {
    const keys = new Set(entries.map(keyOf));
    for (const episode of (await this.scan()).episodes)
      if (keys.has(keyOf(episode))) await this.removeVersion(episode.metadataPath);
  }

  /** The metadata goes first, so that an interruption leaves no episode with parts missing. */
  private async removeVersion(metadataPath: string): Promise<void> {
    const transcript = transcriptPathsOf(metadataPath, await this.json(metadataPath, []))?.text ?? '';
    const stem = /^(.*transcripts\/.+?)(\.cleaned|\.adfree)?\.txt$/.exec(transcript)?.[1];
    const paths = [
      ...[METADATA, '.gi.json', '.kg.json', '.bridge.json'].map((suffix) => sibling(metadataPath, suffix)),
      ...(stem ? ['', '.cleaned', '.adfree'] : []).flatMap((kind) => [
        `${stem}${kind}.txt`,
        `${stem}${kind}.segments.json`,
      ]),
    ];
    for (const file of paths.flatMap((path) => this.inside(path) ?? [])) await rm(file, { force: true });
  }

  /** A metadata file names its transcript, and must not be able to name a file outside the corpus. */
  private inside(path: string): string | null {
    const file = resolve(this.root, path);
    return file.startsWith(this.root + sep) && !file.includes('\0') ? file : null;
  }

  private async text(path: string, faults: string[]): Promise<string | null> {
    const file = this.inside(path);
    try {
      if (!file) return null;
      if (statSync(file).size <= LARGEST_FILE) return decodeText(await readFile(file));
      faults.push(`${posix.basename(path)} is over ${LARGEST_FILE / 2 ** 20} MB.`);
    } catch (error) {
      if (!isAbsent(error)) throw error;
    }
    return null;
  }

  private async json(path: string, faults: string[]): Promise<unknown> {
    const text = await this.text(path, faults);
    try {
      return text === null ? null : JSON.parse(text);
    } catch {
      faults.push(`${posix.basename(path)} is not valid JSON.`);
      return null;
    }
  }
}
