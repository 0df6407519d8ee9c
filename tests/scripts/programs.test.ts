// How `npm test` gets a missing program where only a system-wide install would do.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { fakeProgram } from '../operations/hosting/programs.ts';
import { temporaryFolder } from '../support/clean-up.ts';

function ensureRedis(userId: number, environment = {}) {
  const brew = fakeProgram('brew', "require('fs').writeFileSync(__dirname + '/redis-server', '');");
  const script = `process.getuid = () => ${userId};
    const { ensurePrograms } = await import('./scripts/test/programs.js');
    await ensurePrograms(['redis-server']);`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    env: { PATH: brew.PATH, HOME: temporaryFolder(), ...environment },
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr, calls: brew.calls() };
}

test('with nobody to ask it prints the command and fails, unless it is root in CI', () => {
  const output = expect.stringContaining('for the whole system:\n  brew install redis\n');
  expect(ensureRedis(1000, { CI: 'true' })).toEqual({ status: 1, output, calls: [] });
  expect(ensureRedis(0)).toEqual({ status: 1, output, calls: [] });
  expect(ensureRedis(0, { CI: 'true' })).toEqual({ status: 0, output, calls: ['install redis'] });
});
