import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp } from '../../../server/operations/backup/back-up.ts';
import { parseSettings } from '../../../server/platform/settings/parse.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { earshot, spawnEarshot, TOKEN } from '../../support/relay.ts';
import { contentsOf, fill } from './archives.ts';

async function setUp() {
  const hub = await serveGitHub();
  const dataDir = fill(temporaryFolder(), { 'corpus/noise.bin': randomBytes(25_000) });
  hub.maxAssetBytes = 10_000;
  const remote = { ...hub.environment, EARSHOT_BACKUP_REPO: REPO, EARSHOT_BACKUP_PART_BYTES: '10000' };
  const environment = { ...remote, EARSHOT_DATA_DIR: dataDir };
  const addOld = (day: string, draft = false) => hub.addRelease({ tag_name: `backup-${day}T03-00-00-000Z`, draft });
  const tags = () => hub.releases.map((release) => release.tag_name as string);
  return {
    hub,
    dataDir,
    remote,
    environment,
    addOld,
    tags,
    upload: () => backUp(parseSettings(environment), { upload: true }),
  };
}

test('a backup is split, published and pruned, and comes back past a newer one that this version cannot read', async () => {
  const { hub, dataDir, remote, addOld, tags, upload } = await setUp();
  hub.givesDigests = false;
  for (let day = 1; day <= 31; day++) addOld(`2020-01-${String(day).padStart(2, '0')}`);
  addOld('2020-02-01', true);
  for (let other = 0; other < 110; other++) hub.addRelease({ tag_name: `v1.${other}` });
  expect((await upload()).summary).toContain('Removed 23 older backups.');
  const [release] = hub.releases;
  expect(release).toMatchObject({ draft: false, make_latest: 'false' });
  expect(release.assets.map(({ name }: any) => name.replace(/.*Z/, ''))).toEqual([
    '.tar.gz.001',
    '.tar.gz.002',
    '.tar.gz.003',
    'parts.json',
  ]);
  expect(tags().filter((tag) => tag.startsWith('v1.'))).toHaveLength(110);
  expect(tags().flatMap((tag) => /2020-01-(\d\d)/.exec(tag)?.[1] ?? [])).toEqual(
    '31 30 29 28 27 26 19 12 05'.split(' '),
  );

  hub.assets.set(1, Buffer.from(JSON.stringify({ format: 2, version: '9.0.0', createdAt: '', migrations: [] })));
  addOld('2999-01-01').assets.push({ id: 1, name: 'parts.json', size: 1 });
  const target = join(temporaryFolder(), 'data');
  const restore = (...args: string[]) => earshot(['restore', ...args], { ...remote, EARSHOT_DATA_DIR: target });
  expect((await restore('--list')).stdout).toContain(release.tag_name);
  expect((await restore('--release', tags()[0]!)).stderr).toContain('Only a newer Earshot');

  const part = hub.assets.get(release.assets[1].id)!;
  part[0]! ^= 1;
  expect(await restore()).toMatchObject({ code: 1, stderr: expect.stringContaining('has a damaged') });
  expect(existsSync(target)).toBe(false);
  part[0]! ^= 1;
  expect(await restore()).toMatchObject({ code: 0, stdout: expect.stringContaining(release.tag_name) });
  expect(contentsOf(join(target, 'corpus'))).toEqual(contentsOf(join(dataDir, 'corpus')));
});

test('a public repository gets nothing', async () => {
  const { hub, upload } = await setUp();
  hub.isPrivate = false;
  await expect(upload()).rejects.toThrow(`${REPO} is public`);
  expect(hub.requests.map(({ method }) => method)).toEqual(['GET']);
});

test('a 502 that leaves an empty asset is retried; an upload that stays altered publishes and prunes nothing', async () => {
  const { hub, addOld, tags, upload } = await setUp();
  hub.intercept = ({ url }) => {
    if (!url.pathname.startsWith('/uploads')) return;
    hub.intercept = () => undefined;
    hub.releases[0].assets.push({ id: 7, name: url.searchParams.get('name'), size: 0, state: 'starter' });
    return [502, { message: 'Bad Gateway' }];
  };
  await upload();
  expect(hub.releases[0].assets.map(({ state }: any) => state)).toEqual(Array(4).fill('uploaded'));

  for (let day = 10; day < 30; day++) addOld(`2020-01-${day}`);
  const before = tags();
  hub.intercept = ({ url, body }) => {
    if (url.pathname.startsWith('/uploads')) body[0]! ^= 1;
  };
  await expect(upload()).rejects.toThrow('differs from what was sent');
  expect(tags()).toEqual(before);
});

test('a backup killed while it uploads is never restored, holds up no other, and loses no earlier one', async () => {
  const { hub, environment, upload } = await setUp();
  await upload();
  const [good] = hub.releases;
  let held = false;
  hub.intercept = ({ url }) => (url.search.endsWith('.002') ? new Promise(() => (held = true)) : undefined);
  const running = spawnEarshot(['backup', '--upload'], environment);
  await until(() => held);
  await expect(upload()).rejects.toThrow('Another backup of this data is running');
  await running.end('SIGKILL');

  hub.intercept = () => undefined;
  expect((await earshot(['restore', '--check'], environment)).stdout).toContain(`Downloaded ${good.tag_name}`);
  expect((await upload()).ok).toBe(true);
});

test('the relay backs up on its schedule and when asked, and raises an event either way', async () => {
  const { hub, remote } = await setUp();
  hub.maxAssetBytes = Infinity;
  const environment = { ...remote, EARSHOT_BACKUP_PART_BYTES: undefined };
  const scheduled = await openRelay({ ...environment, EARSHOT_BACKUP_HOURS: '0.0001' });
  await until(async () => (await scheduled.synced('events')).some(({ type }) => type === 'backup.succeeded'));
  await scheduled.stop();

  const relay = await openRelay(environment);
  expect(await relay.api('GET', '/api/backup')).toMatchObject({ running: false, last: null });
  const ask = () => earshot(['backup', '--remote'], { EARSHOT_URL: relay.url, EARSHOT_TOKEN: TOKEN });
  expect(await ask()).toMatchObject({ code: 0, stdout: expect.stringContaining(`to ${REPO}`) });
  hub.isPrivate = false;
  expect(await ask()).toMatchObject({ code: 1, stderr: expect.stringContaining('is public') });
  expect((await relay.synced('events')).map(({ type }) => type)).toEqual(['backup.succeeded', 'backup.failed']);
});
