// Checks a backup archive against its manifest, and unpacks it. The tar library only parses: it never writes a file.
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, fsyncSync, mkdirSync, openSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { CORPUS, damaged, DATABASE, MANIFEST, parseManifest, type CheckedFile, type Manifest } from './manifest.ts';

const MAX_MANIFEST_BYTES = 128 * 2 ** 20;
const MAX_FILES = 500_000;

/** An entry's path, or null for a folder. Refuses a link, and any path that a backup cannot have. */
function pathOf({ path: given, type }: ReadEntry): string | null {
  const path = given.replace(/^\.\//, '');
  const shown = JSON.stringify(given.slice(0, 200));
  if (/^([\\/]|\w:)/.test(path) || path.split(/[\\/]/).includes('..'))
    throw damaged(`${shown} leads out of the folder`);
  if (type === 'Directory') return null;
  if (type !== 'File') throw damaged(`${shown} is a link or a device, not a file`);
  const isPlain = path.split('/').every((part) => part !== '' && part !== '.');
  if (path === MANIFEST || path === DATABASE || (isPlain && path.startsWith(`${CORPUS}/`))) return path;
  throw damaged(`${shown} does not belong in one`);
}

/** Calls `onEntry` for each entry. Whatever it or its listeners throw ends the reading. */
async function readEntries(archive: string, onEntry: (entry: ReadEntry) => void): Promise<void> {
  const refuse = (error: unknown): never => {
    throw damaged(messageOf(error));
  };
  const parser = new Parser({ strict: true, onReadEntry: onEntry });
  parser.on('error', refuse).on('ignoredEntry', () => refuse('it holds something that is not a file'));
  try {
    // Entries are read as they flow, so the parser never has a backlog and does all its work inside `write`.
    for await (const chunk of pipeline(createReadStream(archive), createGunzip(), () => undefined))
      parser.write(chunk as Buffer);
    parser.end();
  } catch (error) {
    const { code = '', path } = error as NodeJS.ErrnoException;
    if (code.startsWith('Z_')) throw damaged(`it is cut short, altered or not gzip (${messageOf(error)})`);
    if (path === archive || code === 'EISDIR') throw new Problem('no-backup', `Cannot read ${archive} (${code}).`);
    throw error;
  }
}

function saveEntry(entry: ReadEntry, file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  const descriptor = openSync(file, 'wx');
  entry.on('data', (chunk) => writeFileSync(descriptor, chunk));
  entry.on('end', () => {
    if (file.endsWith(DATABASE)) fsyncSync(descriptor);
    closeSync(descriptor);
  });
}

/** Resolves only if the archive holds exactly what its manifest lists. With `into`, its files are then in there. */
export async function readArchive(archive: string, into?: string): Promise<Manifest> {
  const found = new Map<string, CheckedFile>();
  let manifest = null as Manifest | null;
  let sizes: Map<string, number> | null = null;

  await readEntries(archive, (entry) => {
    const path = pathOf(entry);
    if (path === null) return entry.resume();
    if (found.has(path) || (path === MANIFEST && manifest)) throw damaged(`${path} is in it twice`);
    if (found.size === MAX_FILES) throw damaged(`it holds over ${MAX_FILES} files`);
    // The size is checked before the content is read, so that a small archive cannot unpack into a full disk.
    if (sizes && sizes.get(path) !== entry.size) throw damaged(`${path} is not as its manifest lists it`);
    if (path === MANIFEST && entry.size > MAX_MANIFEST_BYTES) throw damaged('its manifest is too large');
    const [hash, chunks] = [createHash('sha256'), [] as Buffer[]];
    entry.on('end', () => {
      if (path !== MANIFEST) return void found.set(path, { path, size: entry.size, sha256: hash.digest('hex') });
      manifest = parseManifest(Buffer.concat(chunks).toString());
      sizes = new Map(manifest.files.map((file) => [file.path, file.size]));
    });
    entry.on('data', (chunk) => (path === MANIFEST ? chunks.push(chunk) : hash.update(chunk)));
    if (into && path !== MANIFEST) saveEntry(entry, join(into, path));
  });

  if (!manifest) throw damaged('it has no manifest');
  for (const { path, sha256, modifiedMs } of manifest.files) {
    if (!found.has(path)) throw damaged(`${path} is missing`);
    if (found.get(path)?.sha256 !== sha256) throw damaged(`${path} fails its checksum`);
    if (into) utimesSync(join(into, path), modifiedMs / 1000, modifiedMs / 1000);
    found.delete(path);
  }
  const [unlisted] = found.keys();
  if (unlisted) throw damaged(`${unlisted} is not in its manifest`);
  return manifest;
}
