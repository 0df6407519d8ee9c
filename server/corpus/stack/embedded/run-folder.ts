// The one folder of each show that this pipeline writes in. podcast_scraper lists artifacts from a single run folder of
// a feed, so a folder for each job would hide the earlier episodes from it.
import { createHash } from 'node:crypto';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { CorpusShow } from './checkpoint.ts';

export const METADATA = '.metadata.json';
const OURS = /^run_\d{8}-\d{6}_earshot$/;
const PARTS = ['transcripts', 'metadata'];
const UNFINISHED = '.part';

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

function feedFolderOf({ url, stackFeedId }: CorpusShow): string {
  const host = (url && URL.parse(url)?.host) || 'earshot';
  const hash = createHash('sha1').update(url ?? stackFeedId);
  return `feeds/rss_${host.replace(/[^\w.-]+/g, '_').slice(0, 100)}_${hash.digest('hex').slice(0, 8)}`;
}

/** The folder's path from the corpus's root, cleared of what an interrupted job left in it. */
export async function prepareRunFolder(root: string, show: CorpusShow): Promise<string> {
  const feed = feedFolderOf(show);
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  const run = (await namesIn(join(root, feed))).find((name) => OURS.test(name)) ?? `run_${stamp}_earshot`;
  const folder = join(root, feed, run);
  // The file names that this pipeline makes have no dot before their extensions.
  const stemOf = (name: string): string => name.split('.')[0] ?? '';
  const metadata = await readdir(join(folder, 'metadata')).catch(() => null);
  const whole = new Set(metadata?.filter((name) => name.endsWith(METADATA)).map(stemOf));
  for (const part of metadata ? PARTS : []) {
    for (const name of await namesIn(join(folder, part))) {
      const orphan = /_[0-9a-f]{12}\./.test(name) && !whole.has(stemOf(name));
      if (orphan || name.endsWith(UNFINISHED)) await rm(join(folder, part, name), { force: true });
    }
  }
  return `${feed}/${run}`;
}

async function flush(path: string, content?: string): Promise<void> {
  const handle = await open(path, content === undefined ? 'r' : 'w');
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

export async function replaceFile(path: string, content: string): Promise<void> {
  await flush(path + UNFINISHED, content);
  await rename(path + UNFINISHED, path);
}

/**
 * Writes all of the files or none. Each is on disk in full before any takes its name, and they take their names in
 * order.
 */
export async function writeAtomically(folder: string, files: [path: string, content: string][]): Promise<void> {
  const paths = files.map(([path]) => join(folder, path));
  try {
    for (const part of PARTS) await mkdir(join(folder, part), { recursive: true });
    for (const [path, content] of files) await flush(join(folder, path) + UNFINISHED, content);
    for (const path of paths) await rename(path + UNFINISHED, path);
  } catch (error) {
    await Promise.allSettled(paths.flatMap((path) => [path, path + UNFINISHED]).map((path) => rm(path)));
    throw error;
  }
  // This makes the names last through a power cut. Windows cannot open a folder.
  await Promise.allSettled(PARTS.map((part) => flush(join(folder, part))));
}
