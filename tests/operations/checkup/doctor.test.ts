import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve } from '../../support/loopback.ts';
import { needs } from '../../support/needs.ts';
import { earshot, testEnvironment, type Environment } from '../../support/relay.ts';
import { contentsOf, fill } from '../backup/archives.ts';

await needs('app');

async function doctor(environment: Environment) {
  const { code, stdout } = await earshot(['doctor', '--json'], environment);
  // The app's build and the free space belong to this machine, not to the test.
  const findings = (JSON.parse(stdout).findings as any[]).filter(({ name }) => !['Program', 'Disk'].includes(name));
  expect(findings.filter(({ level, fix }) => (level === 'ok') === Boolean(fix))).toEqual([]);
  const at = (wanted: string) =>
    Object.fromEntries(findings.filter(({ level }) => level === wanted).map(({ name, detail }) => [name, detail]));
  return { code, stdout, errors: at('error'), warnings: at('warning'), fine: at('ok') };
}

test('with no relay running it names each broken part, shows no secret and changes nothing', async () => {
  const [hub, taken] = [await serveGitHub(), await serve((_, response) => response.writeHead(502).end())];
  hub.isPrivate = false;
  const dataDir = fill(temporaryFolder(), { 'earshot.db': 'not a database '.repeat(500) });
  const before = contentsOf(dataDir);
  const { code, stdout, errors, warnings } = await doctor({
    ...hub.environment,
    EARSHOT_DATA_DIR: dataDir,
    EARSHOT_PORT: new URL(taken.url).port,
    EARSHOT_STACK_URL: taken.url.replace('://', '://ada:stack-password@'),
    EARSHOT_QUEUE_URL: `redis://:queue-password@${new URL(taken.url).host}`,
    EARSHOT_BACKUP_REPO: REPO,
    EARSHOT_CODESPACE: 'gone',
    EARSHOT_TOKNE: 'mistyped-secret',
  });
  expect(code).toBe(1);
  expect(errors).toEqual({
    Database: expect.stringContaining('not a database'),
    Relay: expect.stringContaining('EADDRINUSE'),
    Stack: expect.stringContaining('502'),
    Queue: expect.stringContaining('Redis does not answer'),
    'Backup repository': expect.stringContaining('is public'),
  });
  expect(warnings).toEqual({
    Settings: expect.stringContaining('EARSHOT_TOKNE'),
    Codespace: expect.stringContaining('gone'),
  });
  expect(stdout).not.toMatch(/-password|mistyped-secret|ghp_/);
  expect(taken.requests[0]?.headers.authorization).toBe(`Basic ${btoa('ada:stack-password')}`);
  expect(contentsOf(dataDir)).toEqual(before);
});

test('bad settings and a file in the place of the data folder are errors with a fix', async () => {
  const bad = await earshot(['doctor'], { EARSHOT_PORT: 'eighty', EARSHOT_BACKUP_REPO: 'no-slash' });
  expect(bad).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/EARSHOT_PORT.*\n.*EARSHOT_BACKUP_REPO.*\n +Fix: /),
  });
  const file = join(fill(temporaryFolder(), { file: '' }), 'file');
  expect((await doctor(testEnvironment({ EARSHOT_DATA_DIR: join(file, 'data') }))).errors).toEqual({
    'Data folder': `${file} is not a folder.`,
  });
});

test('a running relay is checked under its own settings', async () => {
  const hub = await serveGitHub();
  const relay = await openRelay({ ...hub.environment, EARSHOT_HOOK_SECRET: 'short' });
  const { errors, warnings, fine } = await doctor({ EARSHOT_DATA_DIR: relay.dataDir });
  expect(errors).toEqual({});
  expect(Object.keys(warnings)).toEqual(['Address', 'Secrets', 'Devices', 'Backups']);
  expect(Object.keys(fine)).toEqual(['Settings', 'Listening', 'Data folder', 'Database', 'Relay', 'Stack', 'GitHub']);
  const wrong = await doctor(testEnvironment({ EARSHOT_URL: relay.url, EARSHOT_TOKEN: 'wrong' }));
  expect(wrong.errors).toEqual({ Relay: expect.stringContaining('does not know this token') });
});
