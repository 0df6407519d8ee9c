import { existsSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { backUp } from '../../../server/operations/backup/back-up.ts';
import { readArchive } from '../../../server/operations/backup/read-archive.ts';
import { restore } from '../../../server/operations/backup/restore.ts';
import { parseSettings } from '../../../server/platform/settings/parse.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { readValue, writeValue } from '../../support/values.ts';
import { archiveOf, contentsOf, fill, manifestOf, saved, tarOf, type Entry } from './archives.ts';

vi.mock(import('node:fs'), async (load) => {
  const fs = await load();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});
const realRename = vi.mocked(renameSync).getMockImplementation()!;

const episode: Entry = { path: 'corpus/feeds/a/one.txt', content: 'The first episode.' };
const withManifest = (...entries: Entry[]) => archiveOf([manifestOf(entries), ...entries]);
const whole = gzipSync(tarOf([manifestOf([episode]), episode]));

const REFUSED: Record<string, [() => string, string]> = {
  'a path that climbs out': [() => withManifest({ path: 'corpus/../../out.txt' }), 'leads out of the folder'],
  'a path that climbs out on Windows': [() => withManifest({ path: 'corpus/..\\..\\out' }), 'leads out of the folder'],
  'an absolute path': [() => withManifest({ path: join(temporaryFolder(), 'out.txt') }), 'leads out of the folder'],
  'a symbolic link': [() => withManifest({ path: 'corpus/up', type: 'SymbolicLink', linkpath: '../..' }), 'is a link'],
  'a hard link': [() => withManifest({ path: 'corpus/up', type: 'Link', linkpath: '../relay.json' }), 'is a link'],
  "one of the relay's own files": [() => withManifest({ path: 'restoring.json' }), 'does not belong'],
  'an altered file': [
    () => archiveOf([manifestOf([episode]), { ...episode, content: 'The other episode.' }]),
    'checksum',
  ],
  'a file longer than listed': [
    () => archiveOf([manifestOf([episode]), { ...episode, content: Buffer.alloc(5e6) }]),
    'not as its manifest',
  ],
  'a missing file': [() => archiveOf([manifestOf([episode])]), 'one.txt is missing'],
  'an unlisted file': [() => archiveOf([episode, manifestOf([])]), 'not in its manifest'],
  'a file twice': [() => archiveOf([manifestOf([episode]), episode, episode]), 'twice'],
  'no manifest': [() => archiveOf([episode]), 'no manifest'],
  'a manifest that is not JSON': [() => archiveOf([{ path: 'manifest.json', content: '{' }]), 'not JSON'],
  'half an archive': [() => saved(whole.subarray(0, whole.length / 2)), 'cut short'],
  'a text file': [() => saved(Buffer.from('Not a backup')), 'not gzip'],
  'an empty file': [() => saved(Buffer.alloc(0)), 'not a sound Earshot backup'],
  'gzip that is not tar': [() => saved(gzipSync('words '.repeat(500))), 'not a sound Earshot backup'],
  'no file': [() => join(temporaryFolder(), 'gone'), 'Cannot read'],
  'a newer format': [
    () => archiveOf([manifestOf([], { format: 2, version: '9.0.0', files: {} })]),
    'newer Earshot (9.0.0)',
  ],
  'a newer database': [() => archiveOf([manifestOf([], { migrations: ['format-1', 'format-99'] })]), 'newer Earshot'],
  'a database that is none': [
    () => withManifest({ path: 'earshot.db', content: 'x'.repeat(5000) }),
    'database cannot be read',
  ],
};

test.for(Object.keys(REFUSED))('%s is refused, and nothing changes', async (name) => {
  const [make, cause] = REFUSED[name]!;
  const around = fill(temporaryFolder(), {
    'data/earshot.db': 'mine',
    'data/relay.lock': '',
    'data/corpus/kept.txt': 'mine',
  });
  const before = contentsOf(around);
  await expect(restore(make(), { dataDir: join(around, 'data'), force: true })).rejects.toThrow(cause);
  expect(contentsOf(around)).toEqual(before);
});

async function dataSaying(word: string) {
  const { relay, dataDir, stop } = await openRelay();
  writeValue(relay.db, 'word', word);
  await stop();
  return fill(dataDir, { [`corpus/${word}/a.txt`]: word, 'corpus/both.txt': word });
}

async function backupOf(dataDir: string, corpus?: string) {
  const out = join(temporaryFolder(), 'backup.tar.gz');
  return { out, ...(await backUp(parseSettings({ EARSHOT_DATA_DIR: dataDir }), { out, corpus })) };
}

test('a restore cut off at any of its moves leaves the next start with all of the old data or all of the new', async () => {
  const { out } = await backupOf(await dataSaying('new'));
  const outcomes = new Set<string>();
  for (let allowed = 0, finished = false; !finished; allowed++) {
    const dataDir = await dataSaying('old');
    let left = allowed;
    vi.mocked(renameSync).mockImplementation((from, to) => {
      if (left-- <= 0) throw new Error('Killed');
      realRename(from, to);
    });
    finished = await restore(out, { dataDir, force: true }).then(Boolean, () => false);
    vi.mocked(renameSync).mockImplementation(realRename);

    const { relay, stop } = await openRelay({ EARSHOT_DATA_DIR: dataDir });
    const word = readValue<string>(relay.db, 'word')!;
    await stop();
    outcomes.add(word);
    expect(Object.keys(contentsOf(join(dataDir, 'corpus')))).toEqual(['both.txt', `${word}/a.txt`]);
    expect(readFileSync(join(dataDir, 'corpus/both.txt'), 'utf8')).toBe(word);
    const aside = readdirSync(dataDir).filter((name) => name.startsWith('replaced-'));
    const kept = aside.flatMap((name) => Object.keys(contentsOf(join(dataDir, name))));
    expect(kept).toEqual(
      word === 'old' ? [] : expect.arrayContaining(['corpus/both.txt', 'corpus/old/a.txt', 'earshot.db']),
    );
    expect(existsSync(join(dataDir, 'restoring'))).toBe(false);
  }
  expect([...outcomes]).toEqual(['old', 'new']);
});

test('a named corpus keeps odd names and times, reports its links, and is restored onto another disk', async () => {
  const long = `feeds/${'a long folder '.repeat(12)}/0001 - Ünïcode, "quotes" & 日本語 ${'x'.repeat(120)}.txt`;
  const corpus = fill(temporaryFolder(), { [long]: 'words', '.viewer/@empty': '', 'big.bin': Buffer.alloc(3e6, 'ab') });
  utimesSync(join(corpus, long), 1_700_000_000, 1_700_000_000);
  const expected = contentsOf(corpus);
  symlinkSync(temporaryFolder(), join(corpus, 'shortcut'));
  const { out, summary } = await backupOf(join(temporaryFolder(), 'no-relay'), corpus);
  expect(summary).toContain('Left out 1 link or special file, such as shortcut.');
  expect(statSync(out).mode & 0o077).toBe(0);

  const [dataDir, target] = [temporaryFolder(), fill(temporaryFolder(), { 'stale.txt': 'old' })];
  await expect(restore(out, { dataDir, corpus: target, force: false })).rejects.toThrow('Add --force');
  await expect(restore(out, { dataDir: join(target, 'data'), corpus: target, force: true })).rejects.toThrow(
    'holds the data folder',
  );
  vi.mocked(renameSync).mockImplementation((from, to) => {
    if (String(from).startsWith(target) !== String(to).startsWith(target))
      throw Object.assign(new Error(), { code: 'EXDEV' });
    realRename(from, to);
  });
  const { aside } = await restore(out, { dataDir, corpus: target, force: true });
  vi.mocked(renameSync).mockImplementation(realRename);
  expect(contentsOf(target)).toEqual(expected);
  expect(statSync(join(target, long)).mtimeMs).toBe(1_700_000_000_000);
  expect(Object.keys(contentsOf(aside!))).toEqual(['corpus/stale.txt']);
});

test('a backup is written through a link and never over a folder, and a folder with no data gives none', async () => {
  const [dataDir, disk] = [fill(temporaryFolder(), { 'corpus/a.txt': 'a' }), fill(temporaryFolder(), { real: 'old' })];
  const save = (out: string) => backUp(parseSettings({ EARSHOT_DATA_DIR: dataDir }), { out });
  symlinkSync(join(disk, 'real'), join(disk, 'link'));
  await save(join(disk, 'link'));
  expect((await readArchive(join(disk, 'real'))).files).toMatchObject([{ path: 'corpus/a.txt' }]);
  await expect(save(disk)).rejects.toThrow('is not a file');
  await expect(backupOf(temporaryFolder())).rejects.toThrow('There is no Earshot data');
});
