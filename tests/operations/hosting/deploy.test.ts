import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { sendJson, serve } from '../../support/loopback.ts';
import { earshot, HOOK_SECRET, TOKEN, type Environment } from '../../support/relay.ts';
import { fill, saved, tarOf, type Entry } from '../backup/archives.ts';
import { fakeGh, fakeProgram } from './programs.ts';

async function setUp() {
  const hub = await serveGitHub();
  const relay = await openRelay({ ...hub.environment, EARSHOT_GITHUB_REPO: undefined, EARSHOT_BACKUP_REPO: REPO });
  const chat = await serve((_, response) => sendJson(response, { id: '1' }));
  const gh = fakeGh(relay.url);
  const environment = {
    ...hub.environment,
    PATH: gh.PATH,
    EARSHOT_CODESPACE: 'earshot',
    EARSHOT_HOOK_SECRET: HOOK_SECRET,
    EARSHOT_DEPLOY_WEBHOOK_URL: `${chat.url}/api/webhooks/1/secret`,
  };
  const rebuildThrough = (...states: string[]) => {
    hub.intercept = ({ url }) =>
      url.pathname === '/rebuild' ? [200, (hub.codespaces[0].upcoming = states)] : undefined;
  };
  const deploy = (args: string[] = [], more: Environment = {}) =>
    earshot(['deploy', '--interval', '0.02', ...args], { ...environment, ...more });
  return { hub, relay, chat, gh, environment, rebuildThrough, deploy };
}

test('a deploy waits for the rebuild to begin and end, wakes the codespace, and tells its relay', async () => {
  const { hub, relay, chat, gh, rebuildThrough, deploy } = await setUp();
  const { name } = hub.addCodespace({ state: 'Available' });
  rebuildThrough('Available', 'Available', 'Rebuilding', 'Rebuilding', 'Shutdown');
  const { code, stdout } = await deploy();
  expect(code).toBe(0);
  expect(stdout.match(/(?<=: )\w+$/gm)).toEqual(['Rebuilding', 'Shutdown', 'Starting', 'Available']);
  expect(gh.calls()).toEqual([
    `codespace rebuild -c ${name}`,
    expect.stringMatching(/^codespace ports forward 8090:\d+ -c /),
  ]);
  expect(await relay.list('/api/events')).toMatchObject([
    { type: 'deploy.succeeded', body: expect.stringContaining(`https://${name}-8090.app.github.dev`) },
  ]);
  expect(chat.requests).toEqual([]);
});

test('a codespace that is gone is created once, and found by its display name from then on', async () => {
  const { hub, relay, rebuildThrough, deploy } = await setUp();
  hub.addCodespace({ repository: { full_name: 'ada/other' } });
  expect((await deploy()).stdout).toContain('It has a new address and no data');
  hub.codespaces.reverse();
  rebuildThrough('Rebuilding', 'Available');
  expect((await deploy(['--health-url', relay.url])).stdout).toContain(`Rebuilt ${hub.codespaces[0].name}`);
  expect(hub.codespaces).toHaveLength(2);
});

test('a failure goes to the relay, or to the chat while the relay sleeps, and a login page is not health', async () => {
  const { hub, relay, chat, rebuildThrough, deploy } = await setUp();
  hub.addCodespace();
  rebuildThrough('Rebuilding', 'Failed');
  expect(await deploy([], { EARSHOT_URL: relay.url })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is Failed'),
  });
  expect(await relay.list('/api/events')).toMatchObject([{ type: 'deploy.failed', severity: 'error' }]);
  expect(chat.requests).toEqual([]);

  const login = await serve((_, response) => response.end('<title>Sign in</title>'));
  rebuildThrough('Rebuilding', 'Available');
  const late = await deploy(['--health-url', login.url, '--timeout', '0.1'], { EARSHOT_URL: login.url });
  expect(late).toMatchObject({ code: 1, stderr: expect.stringContaining('was not healthy') });
  expect(chat.requests.map(({ body }) => JSON.parse(String(body)).embeds[0].title)).toEqual([
    expect.stringContaining('Deploy failed'),
  ]);

  expect((await deploy([], { PATH: temporaryFolder() })).stderr).toContain('gh program is not installed');
});

test('a deploy that a relay also learns of from GitHub is one event', async () => {
  const { hub, relay, deploy } = await setUp();
  const run = hub.addRun({ name: 'deploy-codespace' });
  await deploy([], { GITHUB_SERVER_URL: hub.url, GITHUB_REPOSITORY: REPO, GITHUB_RUN_ID: String(run.id) });
  const hook = { action: 'completed', workflow_run: run, repository: { full_name: REPO, default_branch: 'main' } };
  const told = await relay.list('/api/events');
  await relay.api('POST', '/hooks/github', hook, { 'x-github-event': 'workflow_run' });
  expect(told).toMatchObject([{ type: 'deploy.succeeded', link: `${hub.url}/${REPO}/actions/runs/${run.id}` }]);
  expect(await relay.list('/api/events')).toEqual(told);
});

test('the backup workflow wakes the codespace and has its relay upload', async () => {
  const { hub, environment } = await setUp();
  hub.addCodespace();
  expect(await earshot(['backup', '--remote'], { ...environment, EARSHOT_TOKEN: TOKEN })).toMatchObject({ code: 0 });
  expect(hub.codespaces[0].state).toBe('Available');
  expect(hub.releases).toMatchObject([{ draft: false }]);
});

const CLEAN: Entry[] = [
  { path: 'app/', type: 'Directory' },
  { path: 'app/.env.example' },
  { path: 'etc/ssl/ca.pem', content: '-----BEGIN CERTIFICATE-----' },
];

async function publish(image: string, ref: string, ...layers: Buffer[]) {
  const blobs = [Buffer.from('{"config":{}}'), tarOf([]), ...layers].map((content, index) => ({
    path: `blobs/sha256/${index}`,
    content,
  }));
  const file = saved(tarOf([...blobs, { path: 'manifest.json', content: '[]' }]));
  const docker = fakeProgram(
    'docker',
    `if (args[0] === 'save') require('fs').createReadStream(${JSON.stringify(file)}).pipe(process.stdout);`,
  );
  const list = join(
    fill(temporaryFolder(), { list: '\uFEFF# secret-tool is not for publishing\r\nearshot\r\n' }),
    'list',
  );
  const environment = { PATH: docker.PATH, GITHUB_SHA: 'abcdef0123456789', GITHUB_REF: ref };
  const result = await earshot(['deploy', 'image', image, '--to', 'registry.test/Ada', '--list', list], environment);
  return {
    ...result,
    pushed: docker.calls().flatMap((call) => /^push registry\.test\/ada\/(.*)/.exec(call)?.[1] ?? []),
  };
}

test('an image is published as sha- and main, or sha- and pr-', async () => {
  expect((await publish('earshot:ci', 'refs/heads/main', tarOf(CLEAN))).pushed).toEqual([
    'earshot:sha-abcdef0',
    'earshot:main',
  ]);
  expect((await publish('earshot:ci', 'refs/pull/12/merge', gzipSync(tarOf(CLEAN)))).pushed).toEqual([
    'earshot:sha-abcdef0',
    'earshot:pr-12',
  ]);
});

test('an image is not published if it is unlisted, unreadable, or has a secret in any layer', async () => {
  const refusal = (cause: string) => ({ code: 1, pushed: [], stderr: expect.stringContaining(cause) });
  const key = { path: 'app/tls.pem', content: `-----BEGIN EC ${'PRIVATE'} KEY-----` };
  const leaky = gzipSync(tarOf([{ path: 'app/.env' }, { path: 'root/.ssh/id_ed25519' }, key]));
  expect(await publish('earshot:ci', '', tarOf(CLEAN), leaky, tarOf([{ path: 'app/.wh..env' }]))).toMatchObject(
    refusal('holds app/.env, root/.ssh/id_ed25519, app/tls.pem'),
  );
  expect(await publish('secret-tool:ci', '', tarOf(CLEAN))).toMatchObject(refusal('secret-tool is not in'));
  expect(await publish('earshot:ci', '', tarOf(CLEAN), Buffer.alloc(2e6, 'x'))).toMatchObject(
    refusal('cannot be checked'),
  );
});
