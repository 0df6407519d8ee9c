import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every file of a data folder's corpus. */
export function corpusFiles(dataDir: string, suffix = '') {
  const root = join(dataDir, 'corpus');
  const entries = existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isFile() && entry.name.endsWith(suffix))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

/** An episode with a transcript has this many files. */
export const FILES_EACH = 6;

export const storedGuids = (dataDir: string) =>
  corpusFiles(dataDir, '.metadata.json')
    .map((file) => readJson(file).episode.guid as string)
    .sort();

export const guidsUpTo = (last: number) => Array.from({ length: last }, (_, index) => `episode-${index + 1}`).sort();

export const transcriptPath = (number: number) => `/field-notes/episode-${number}.vtt`;
