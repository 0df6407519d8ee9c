// The docs name what exists and only that, and their tables show every value.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { reference } from '../../scripts/reference.ts';
import { SETTINGS } from '../../server/platform/settings/parse.ts';
import { filesUnder, quotedIn, read, SOURCE } from './source.ts';

const IGNORED = ['.git', ...read('.gitignore').replaceAll('/', '').split(/\r?\n/)];
const MARKDOWN = readdirSync('.', { withFileTypes: true })
  .filter(({ name }) => !IGNORED.includes(name))
  .flatMap((entry) => (entry.isDirectory() ? filesUnder([entry.name], /\.md$/) : [entry.name]))
  .filter((file) => file.endsWith('.md'));
const MANUAL = MARKDOWN.filter((file) => file.startsWith('docs/'));
const PAGES = [...MARKDOWN.filter((file) => !file.includes('/')), ...MANUAL];

const NOT_TRIED =
  /\b(?:not|never)(?: yet)?(?: been)? (?:tried|tested)\b(?! again)|\bun(?:tried|tested)\b|\bno\b[^.|]* (?:was|were|been) (?:tried|tested)\b|\bnever on a real\b/gi;

const withoutCode = (text: string) => text.replace(/```[^]*?```/g, '');
const onOneLine = (text: string) => text.replace(/\s+/g, ' ');

const anchorsOf = (page: string) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w\s-]/g, '')
      .replaceAll(' ', '-'),
  );

/** As on GitHub, a pipe ends a cell even between backticks, unless it is escaped. */
const cellsOf = (row: string) =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());

/** Rows that would render with a value hidden or misplaced. Only the first column, of row names, may have no heading. */
function brokenRows(text: string) {
  const tables = withoutCode(text).match(/(?:^ *\|.*(?:\r?\n|$))+/gm) ?? [];
  return tables.flatMap((table) => {
    const rows = table.trim().split('\n').map(cellsOf);
    const header = rows[0]!;
    const isUnheaded = (cell: string, column: number) => column > 0 && !header[column] && !/^[-:]*$/.test(cell);
    return rows.filter((row) => row.length !== header.length || row.some(isUnheaded)).map((row) => row.join(' | '));
  });
}

test('the reference lists exactly the routes, commands and settings that exist: run `npm run reference`', () => {
  expect(read('docs/reference.md')).toBe(reference());
});

test('the README links to every page', () => {
  expect(MANUAL.filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});

test.each(PAGES)('%s names only pages, files, settings and scripts that exist', (page) => {
  const text = read(page);
  const found = (pattern: RegExp) => Array.from(text.matchAll(pattern), ([, match]) => match!);
  const deadLinks = found(/\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const lostFiles = quotedIn(withoutCode(text)).filter(
    (path) => /^(client|server|shared|tests|scripts|benchmarks)\/[\w./-]+$/.test(path) && !existsSync(path),
  );
  const known =
    Object.keys(SETTINGS).join(' ') +
    filesUnder(['compose', '.github'], /\.ya?ml$/)
      .map(read)
      .join(' ');
  const unknownSettings = found(/\b(EARSHOT_[A-Z_]+)/g).filter((name) => !known.includes(name));
  const unknownScripts = found(/npm run ([\w-]+)/g).filter((name) => !JSON.parse(read('package.json')).scripts[name]);
  expect([...deadLinks, ...lostFiles, ...unknownSettings, ...unknownScripts]).toEqual([]);
});

test.each(MARKDOWN)('every table row in %s fits its header', (file) => {
  expect(brokenRows(read(file))).toEqual([]);
});

test.each([
  ['a cell too many', '| A | B |\n| - | - |\n| 1 | 2 | 3 |', ['1 | 2 | 3']],
  ['a cell too few', '| A | B |\n| - | - |\n| 1 |', ['1']],
  ['a value under an empty heading', '| A | B | |\n| - | - | - |\n| 1 | 2 | |\n| | 3 | 4 |', [' | 3 | 4']],
  ['a bare pipe in code', '| A | B |\n| - | - |\n| `a|b` | 2 |', ['`a | b` | 2']],
  ['row names and an escaped pipe', '| | B |\n| - | - |\n| a \\| b | 2 |', []],
])('the table check judges %s', (_, table, broken) => {
  expect(brokenRows(table)).toEqual(broken);
});

test('only the known limits say what has not been tried', () => {
  const remarksIn = (page: string) => onOneLine(read(page)).match(NOT_TRIED) ?? [];
  const others = ['README.md', ...MANUAL].filter((page) => page !== 'docs/known-limits.md');
  expect(others.flatMap((page) => remarksIn(page).map((remark) => `${page}: ${remark}`))).toEqual([]);
  expect(remarksIn('docs/known-limits.md')).not.toEqual([]);
});

test('troubleshooting quotes only messages that Earshot gives', () => {
  const source = onOneLine([...SOURCE, ...filesUnder(['bin'], /\.js$/)].map(read).join(' '));
  const quoted = read('docs/troubleshooting.md').match(/(?<=\| |, |or )"[^"|]+"/g) ?? [];
  const fixedParts = quoted.flatMap((message) => message.slice(1, -1).split('…')).map((part) => part.trim());
  expect(fixedParts).not.toEqual([]);
  expect(fixedParts.filter((part) => !source.includes(part))).toEqual([]);
});

test('the lockfile names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
