import { copyFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { program } from '../../server/app/commands/program.ts';
import { temporaryFolder } from '../support/clean-up.ts';
import { serve } from '../support/loopback.ts';
import { earshot, spawnRelay, testEnvironment, type Environment } from '../support/relay.ts';

async function refusalOf(environment: Environment) {
  const { code, stderr } = await earshot([], testEnvironment(environment));
  expect(code).toBe(1);
  return stderr.trimEnd().split('\n');
}

test('every bad setting is named at once', async () => {
  expect(
    await refusalOf({ EARSHOT_PORT: 'eighty', EARSHOT_PUBLIC_URL: 'example.org', EARSHOT_DAILY_BUDGET_USD: '-1' }),
  ).toEqual([
    'EARSHOT_PORT must be a number from 0 to 65535, but is "eighty".',
    'EARSHOT_PUBLIC_URL must be an address that starts with http:// or https://, but is "example.org".',
    'EARSHOT_DAILY_BUDGET_USD must be a number of at least 0, but is "-1".',
  ]);
});

test('a taken port, an unwritable folder and a second relay each get one line', async () => {
  const { port } = new URL((await serve(() => undefined)).url);
  expect(await refusalOf({ EARSHOT_PORT: port })).toEqual([expect.stringMatching(/^Port \d+ is taken.*EARSHOT_PORT/)]);

  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  expect(await refusalOf({ EARSHOT_DATA_DIR: join(file, 'data') })).toEqual([
    expect.stringMatching(/^Cannot write to the data folder/),
  ]);

  const first = await spawnRelay();
  expect(await refusalOf({ EARSHOT_DATA_DIR: first.dataDir })).toEqual([
    expect.stringMatching(/^Another relay is using/),
  ]);
  expect((await earshot(['pair', '--role', 'viewer'], { EARSHOT_DATA_DIR: first.dataDir })).stdout).toMatch(
    /Pairing code: +\w{4}-\w{4} +\(viewer/,
  );
});

test('too old a Node gets one line', async () => {
  const pretend = join(temporaryFolder(), 'old.cjs');
  writeFileSync(pretend, "Object.defineProperty(process.versions, 'node', { value: '18.20.0' });");
  expect(await refusalOf({ NODE_OPTIONS: `--require ${pretend}` })).toEqual([
    expect.stringMatching(/needs Node.js 20.19 or newer, and this is 18.20.0/),
  ]);
});

test('it prints where it is, logs JSON, and shuts down cleanly with a phone still listening', async () => {
  const relay = await spawnRelay();
  expect(relay.stdout()).toMatch(/running at http:\/\/localhost:\d+[^]*█[^]*\/pair#\w{4}-\w{4}/);
  const stream = await relay.request('GET', '/api/live');
  const { code, stderr } = await relay.stop();
  expect(code).toBe(0);
  expect(await stream.text()).toContain('event: alive');
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).level),
  ).not.toContain('error');
  expect((await earshot(['pair'], { EARSHOT_DATA_DIR: relay.dataDir })).stderr).toContain('No relay is running');
});

test('only its owner can read the database, and after a clean stop that one file holds everything', async () => {
  const relay = await spawnRelay();
  await relay.api('POST', '/hooks/event', { title: 'The last write' });
  const file = join(relay.dataDir, 'earshot.db');
  expect([file, `${file}-wal`].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o600]);
  await relay.stop();
  const elsewhere = temporaryFolder();
  copyFileSync(file, join(elsewhere, 'earshot.db'));
  await relay.start({ EARSHOT_DATA_DIR: elsewhere });
  expect(await relay.list('/api/events')).toMatchObject([{ title: 'The last write' }]);
});

test('every command has help, and a mistyped one is named', async () => {
  for (const command of program.commands) expect(command.description(), command.name()).not.toBe('');
  expect(await earshot(['export', '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--redact') });
  expect(await earshot(['bakup'])).toMatchObject({ code: 1, stderr: expect.stringContaining('no command "bakup"') });
});
