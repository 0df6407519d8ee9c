import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar';
import { sha256 } from '../../../server/platform/access/secrets.ts';
import { temporaryFolder } from '../../support/clean-up.ts';

export type Entry = HeaderData & { path: string; content?: string | Buffer };

/** A tar of exactly these entries, however wrong they are. */
export function tarOf(entries: Entry[]) {
  const blocks = entries.flatMap(({ content = '', ...fields }) => {
    const body = Buffer.from(content);
    const header = new Header({ type: 'File', mode: 0o644, size: body.length, mtime: new Date(0), ...fields });
    header.encode();
    return [header.block!, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function manifestOf(entries: Entry[], changes: object = {}): Entry {
  const files = entries.map(({ path, content = '' }) => ({
    path,
    size: Buffer.byteLength(content),
    sha256: sha256(content),
    modifiedMs: 0,
  }));
  const about = { format: 1, version: '0.1.0', createdAt: '2026-01-01T00:00:00.000Z', migrations: [] };
  return { path: 'manifest.json', content: JSON.stringify({ ...about, files, ...changes }) };
}

export function saved(content: Buffer) {
  const file = join(temporaryFolder(), 'backup.tar.gz');
  writeFileSync(file, content);
  return file;
}

export const archiveOf = (entries: Entry[]) => saved(gzipSync(tarOf(entries)));

export function fill(folder: string, files: Record<string, string | Buffer>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Each file's checksum, by its path. */
export function contentsOf(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, sha256(readFileSync(join(folder, path)))]));
}
