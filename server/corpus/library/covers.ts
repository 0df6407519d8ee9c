// Fetches each show's cover once and caches it, so that a phone asks only its relay and a publisher learns nothing of
// the phone.
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Problem } from '../../../shared/platform/problem.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import { guardedFetch } from '../../platform/network/guarded-fetch.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { cacheFolder } from '../../platform/storage/data-folder.ts';
import { allRecords } from '../../platform/sync/records.ts';
import { coverUrlOf } from '../mirror/lookup.ts';
import { accessOfShow } from './show-access.ts';

export const MAX_COVER_BYTES = 15 * 2 ** 20;
const FRESH_MS = 7 * 86_400_000;
/** Every row of a list asks for its cover, so a publisher who failed is left alone for a while. */
const RETRY_MS = 60_000;

/**
 * Image types are told by their first bytes, since a declared type can lie. SVG is not among them: it can hold script.
 */
const RASTER_TYPES = Object.entries({
  'image/jpeg': /^\xff\xd8\xff/,
  'image/png': /^\x89PNG\r\n/,
  'image/gif': /^GIF8[79]a/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'image/avif': /^.{4}ftypavi[fs]/s,
});

export interface Cover {
  type: string;
  bytes: Buffer;
}

export function coverOf(bytes: Buffer): Cover | null {
  const start = bytes.toString('latin1', 0, 16);
  const type = RASTER_TYPES.find(([, signature]) => signature.test(start))?.[0];
  return type ? { type, bytes } : null;
}

const folderOf = ({ settings }: Pick<Relay, 'settings'>): string =>
  join(cacheFolder(settings.EARSHOT_DATA_DIR), 'covers');
const nameOf = (url: string): string => sha256(url).slice(0, 32);
/** The fetches in flight and those that failed lately, by URL. */
const attempts = perRelay(() => new Map<string, Promise<Cover>>());

async function download(
  relay: Pick<Relay, 'db' | 'settings' | 'log' | 'stopping'>,
  showId: string,
  url: string,
): Promise<Cover> {
  const options = { ...accessOfShow(relay, showId), maxBytes: MAX_COVER_BYTES, signal: relay.stopping };
  const cover = coverOf((await guardedFetch(url, options)).bytes);
  if (!cover) throw new Problem('not-a-picture', 'The cover is not a JPEG, PNG, GIF, WebP or AVIF picture.');
  const file = join(folderOf(relay), nameOf(url));
  try {
    await mkdir(folderOf(relay), { recursive: true });
    await writeFile(`${file}.partial`, cover.bytes);
    await rename(`${file}.partial`, file);
  } catch (error) {
    relay.log.warn({ err: error }, 'could not keep a cover');
  }
  return cover;
}

function downloadOnce(relay: Relay, showId: string, url: string): Promise<Cover> {
  const running = attempts(relay).get(url);
  if (running) return running;
  const attempt = download(relay, showId, url);
  const forget = (): boolean => attempts(relay).delete(url);
  attempts(relay).set(url, attempt);
  attempt.then(forget, () => setTimeout(forget, RETRY_MS).unref());
  return attempt;
}

/** Reads a show's cover, or returns null when it has none. An old copy is used when a new one cannot be fetched. */
export async function readCover(relay: Relay, showId: string): Promise<Cover | null> {
  const url = coverUrlOf(relay, showId);
  if (!url) return null;
  const file = join(folderOf(relay), nameOf(url));
  const [bytes, about] = await Promise.all([readFile(file), stat(file)]).catch(() => []);
  const cached = bytes && coverOf(bytes);
  if (!cached || !about) return downloadOnce(relay, showId, url);
  return Date.now() - about.mtimeMs < FRESH_MS ? cached : downloadOnce(relay, showId, url).catch(() => cached);
}

export async function removeUnusedCovers(relay: Relay): Promise<void> {
  const names = await readdir(folderOf(relay)).catch(() => []);
  if (names.length === 0) return;
  const used = new Set(allRecords(relay, 'shows').map(({ id }) => nameOf(coverUrlOf(relay, id) ?? '')));
  for (const name of names) {
    if (!used.has(name.replace('.partial', ''))) await rm(join(folderOf(relay), name), { force: true });
  }
}
