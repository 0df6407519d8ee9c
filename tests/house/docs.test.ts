// The docs name what exists, and only that.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { reference } from '../../scripts/reference.ts';
import { SETTINGS } from '../../server/platform/settings/parse.ts';
import { filesUnder, quotedIn, read } from './source.ts';

const PAGES = ['README.md', ...filesUnder(['docs'], /\.md$/)];

const anchorsOf = (page: string) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w\s-]/g, '')
      .replaceAll(' ', '-'),
  );

test('the reference lists exactly the routes, commands and settings that exist: run `npm run reference`', () => {
  expect(read('docs/reference.md')).toBe(reference());
});

test('the README links to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});

test.each(PAGES)('%s names only pages, files, settings and scripts that exist', (page) => {
  const text = read(page);
  const found = (pattern: RegExp) => Array.from(text.matchAll(pattern), ([, match]) => match!);
  const deadLinks = found(/\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const lostFiles = quotedIn(text.replace(/```[^]*?```/g, '')).filter(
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

test('the lockfile names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
