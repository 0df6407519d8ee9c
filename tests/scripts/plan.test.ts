// What `npm test` makes of its arguments.
import { resolve } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { planFor } from '../../scripts/test/plan.js';

beforeEach(() => void vi.stubEnv('INIT_CWD', resolve('.')));
afterEach(() => void vi.unstubAllEnvs());

test('with no path both runners run everything, and flags reach Vitest', async () => {
  const plan = await planFor(['--coverage', '--bail', '1']);
  expect(plan).toMatchObject({ vitest: ['--coverage', '--bail', '1'], playwright: [], needsApp: true });
  expect(plan.programs.sort()).toEqual(['chromium', 'chromium-headless-shell', 'ffmpeg', 'promtool', 'redis-server']);
});

test('a folder gives each runner its own files, and asks only for what they need', async () => {
  expect(await planFor(['./tests/discovery/watches/', '-t', 'a name'])).toEqual({
    vitest: ['tests/discovery/watches/watches.test.ts', '-t', 'a name'],
    playwright: ['tests/discovery/watches/watches.spec.ts', '--grep', 'a name', '--pass-with-no-tests'],
    needsApp: true,
    programs: ['chromium', 'chromium-headless-shell'],
  });
  expect(await planFor(['tests/platform/network'])).toMatchObject({ playwright: null, needsApp: false, programs: [] });
  expect(await planFor(['jobs/queue'])).toMatchObject({ needsApp: false, programs: ['redis-server'] });
  expect(await planFor(['tests/app/install.test.ts'])).toMatchObject({ needsApp: true, programs: [] });
});

test('a path is read from where npm was called, and flags reach Playwright when it runs alone', async () => {
  vi.stubEnv('INIT_CWD', resolve('tests/discovery'));
  expect(await planFor(['./watches/watches.spec.ts', '--headed'])).toMatchObject({
    vitest: null,
    playwright: ['tests/discovery/watches/watches.spec.ts', '--headed'],
  });
});

test('a path with no test fails the run, even beside one that has tests', async () => {
  await expect(planFor(['tests/platform', 'tests/nowhere'])).rejects.toThrow('No test matches "tests/nowhere"');
});
