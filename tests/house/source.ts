import { readdirSync, readFileSync } from 'node:fs';

export const read = (file: string) => readFileSync(file, 'utf8');

export const filesUnder = (folders: string[], ending: RegExp) =>
  folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => ending.test(file))
      .map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
  );

export const SOURCE = filesUnder(['client', 'server', 'shared'], /\.tsx?$/);

/** The rows of the first table under a heading of the architecture page, as cells. */
export function architectureTable(heading: string) {
  const section = read('docs/architecture.md').split(`## ${heading}\n`)[1]!.split('\n#')[0]!;
  const rows = section.split('\n').filter((line) => line.startsWith('|'));
  return rows.slice(2).map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

export const quotedIn = (text: string): string[] => Array.from(text.matchAll(/`([^`]+)`/g), ([, quoted]) => quoted!);
