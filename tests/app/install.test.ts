// The package as users get it: packed, unpacked outside the checkout, and given only its runtime dependencies.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/clean-up.ts';
import { until } from '../support/loopback.ts';
import { needs } from '../support/needs.ts';
import { startPublisher } from '../support/publisher.ts';
import { clientOf, spawnEarshot, testEnvironment } from '../support/relay.ts';
import { publishAudio, SPEECH } from '../support/speech.ts';

await needs('app');

test("the packed package serves the app, does the main job and listens, with its data in the user's folder", async () => {
  const [source, installed, home] = [temporaryFolder(), temporaryFolder(), temporaryFolder()];
  // Packing the checkout itself would rebuild `dist` under the other tests.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const name of ['bin', 'dist', 'server', 'client', 'LICENSE'])
    cpSync(name, join(source, name), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
  execFileSync('npm', ['pack', '--silent'], { cwd: source });
  execFileSync('tar', [
    '-xzf',
    join(source, `earshot-${manifest.version}.tgz`),
    '--strip-components=1',
    '-C',
    installed,
  ]);
  expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'bin', 'dist', 'package.json']);
  expect(Object.keys(manifest.dependencies).filter((name) => /react|dexie|workbox|vite|minisearch/.test(name))).toEqual(
    [],
  );
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(installed, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link);
  }

  const bin = join(installed, manifest.bin.earshot);
  const environment = { ...testEnvironment(), EARSHOT_DATA_DIR: undefined, HOME: home };
  const { output } = spawnEarshot([], environment, bin);
  const [, port, folder] = await until(() => /running at \S+:(\d+)\nIts data is in (.*)/.exec(output.stdout));
  expect([folder!.startsWith(home), existsSync(join(folder!, 'earshot.db'))]).toEqual([true, true]);

  const relay = clientOf(`http://127.0.0.1:${port}`);
  expect(await (await relay.request('GET', '/library')).text()).toContain('<title>Earshot</title>');
  const feed = publishAudio(await startPublisher(), [null, SPEECH]);
  const add = (...flags: string[]) => spawnEarshot(['add', feed, ...flags], environment, bin).ended;
  expect((await add()).code).toBe(0);
  expect(await relay.list('/api/episodes')).toHaveLength(2);
  expect(await add('--listen', '-n', '1')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 episode transcribed'),
  });
  expect(readFileSync(join(installed, 'dist/speech/LICENSES.txt'), 'utf8')).toMatch(/Useful Sensors.*Silero Team/s);
});
