import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readArchive } from '../../../server/operations/backup/read-archive.ts';
import { backupsToKeep } from '../../../server/operations/backup/retention.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { contentsOf, fill, manifestOf, saved, tarOf } from './archives.ts';

const DAY = 86_400_000;

test('an archive with any byte changed, or cut anywhere, is refused or gives exactly the files it had', async () => {
  const files = { 'corpus/a.txt': 'one '.repeat(300), 'corpus/b/c.txt': 'two' };
  const entries = Object.entries(files).map(([path, content]) => ({ path, content }));
  const [tar, expected] = [tarOf([manifestOf(entries), ...entries]), contentsOf(fill(temporaryFolder(), files))];
  await fc.assert(
    fc.asyncProperty(fc.nat(tar.length - 1), fc.nat(255), fc.boolean(), async (at, byte, cut) => {
      const changed = cut ? tar.subarray(0, at) : Buffer.from(tar).fill(byte, at, at + 1);
      const into = temporaryFolder();
      const result = await readArchive(saved(gzipSync(changed)), into).catch((error: unknown) => error);
      if (!(result instanceof Problem)) expect(contentsOf(into)).toEqual(expected);
    }),
  );
});

test('pruning after each daily backup leaves 7 days and the 4 Sundays before them', () => {
  let kept: { at: number }[] = [];
  for (let at = Date.UTC(2026, 0, 1, 3); at < Date.UTC(2026, 2, 12); at += DAY / 2)
    kept = [...backupsToKeep([...kept, { at }])];
  expect(kept.map(({ at }) => new Date(at).toISOString().slice(5, 13))).toEqual(
    ['03-11', '03-10', '03-09', '03-08', '03-07', '03-06', '03-05', '03-01', '02-22', '02-15', '02-08'].map(
      (day) => `${day}T15`,
    ),
  );
});

test('whatever the gaps, the newest backup stays, at most 11 do, and pruning again removes none', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(90 * 24), { minLength: 1, maxLength: 80, size: 'max' }), (hours) => {
      const kept = [...backupsToKeep(hours.map((hour) => ({ at: (hour * DAY) / 24 })))];
      expect(kept[0]?.at).toBe((Math.max(...hours) * DAY) / 24);
      expect(kept.length).toBeLessThanOrEqual(11);
      expect([...backupsToKeep(kept)]).toEqual(kept);
    }),
  );
});
