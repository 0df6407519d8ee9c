import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';

test('the scoring command counts misses and fails on a missed target', () => {
  const folder = temporaryFolder();
  const items = ['Night trains with Elena Marchetti', 'Seed libraries'].map(
    (title, guid) => `<item><guid>${guid}</guid><title>${title}</title></item>`,
  );
  writeFileSync(join(folder, 'feed.xml'), `<rss><channel><title>Field Notes</title>${items.join('')}</channel></rss>`);
  const episodes = [
    { guid: '0', guests: ['Elena Marchetti'], subjectTerms: ['night train'] },
    { guid: '1', guests: ['Priya Raman'], subject: 'Seed libraries' },
  ];
  writeFileSync(join(folder, 'expected.json'), JSON.stringify({ episodes }));
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', 'tsx', 'scripts/score.ts', folder], {
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/1\/2 +50% +guests.*\n +missed: Seed libraries\n +2\/2 +100% +episodes with a subject/);
  expect(stderr).toContain('A target was missed.');
  expect(status).toBe(1);
});
