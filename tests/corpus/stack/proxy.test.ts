import { get } from 'node:http';
import { expect, test } from 'vitest';
import { openRelay } from '../../support/in-process.ts';
import { TOKEN } from '../../support/relay.ts';
import { startStack } from '../../support/stack/server.ts';
import { connect, helpersFor, RUN, settingsFor } from './connect.ts';

const fileAt = (relpath: string) => `/api/stack/corpus/text-file?relpath=${encodeURIComponent(relpath)}`;

async function setUp() {
  const stack = await startStack('2.7', { key: 'operator-key' });
  const feedUrl = 'https://shows.invalid/feed.xml?auth=s3cr3t-value';
  const stem = stack.disk
    .addEpisode(`shows/${RUN}`, { guid: 'one', title: 'Tides & you? #1', feedUrl })
    .replace('shows/', '');
  stack.disk.write('shows/.app/transcripts/users.json', {});
  stack.disk.write('shows/notes.md', 'private');
  stack.disk.write('shows/feeds.spec.yaml', [feedUrl]);
  const relay = await connect(stack, { EARSHOT_STACK_PATH: 'shows', EARSHOT_STACK_KEY: 'operator-key' });
  return { stack, relay, stem };
}

test('only listed routes and files pass, under the path and key of the relay', async () => {
  const { stack, relay, stem } = await setUp();
  await relay.api('GET', '/api/stack/operator-config?path=made/up', undefined, {
    cookie: 'earshot=mine',
    'x-operator-key': 'theirs',
  });
  const [{ url, headers }] = stack.asked(/operator-config/) as [(typeof stack.requests)[0]];
  expect(url.search).toBe('?path=shows');
  expect(headers['x-operator-key']).toBe('operator-key');
  expect([headers.cookie, headers.authorization]).toEqual([undefined, undefined]);
  expect(stack.disk.folders.has('made/up')).toBe(false);
  const artifact = `${stem}.gi.json`.split('/').map(encodeURIComponent).join('/');
  expect((await relay.api('GET', `/api/stack/artifacts/${artifact}`)).nodes).toHaveLength(3);

  const before = stack.asked(/text-file|ops|app|^P/).length;
  const files = [
    '.app/transcripts/users.json',
    'notes.md',
    '../transcripts/a.txt',
    '/transcripts/a.txt',
    '%2e%2e/transcripts/a.txt',
  ];
  for (const path of [
    ...files.map(fileAt),
    '/api/stack/ops/summary',
    '/api/stack/app/me',
    '/api/stack/artifacts/..%2F..%2Fa.gi.json',
  ]) {
    expect(await relay.refusal('GET', path), path).toMatchObject({ status: 403, code: 'not-proxied' });
  }
  expect((await relay.refusal('POST', '/api/stack/jobs?feed=x')).detail).toContain('POST /api/jobs');
  expect((await relay.refusal('PUT', '/api/stack/feeds', {})).status).toBe(404);
  expect(stack.asked(/text-file|ops|app|^P/)).toHaveLength(before);
});

test('a wrong corpus path never gets its folder made by a look at the config', async () => {
  const stack = await startStack('2.6');
  const { refusal } = helpersFor(await openRelay(settingsFor(stack, { EARSHOT_STACK_PATH: 'typo' })));
  for (const path of ['/api/remote/config', '/api/stack/operator-config']) {
    expect((await refusal('GET', path)).code).toBe('stack-wrong-path');
  }
  expect(stack.disk.folders.has('typo')).toBe(false);
});

test('a viewer can read, but sees no secret and changes nothing', async () => {
  const { relay, stem } = await setUp();
  const { token } = await relay.api('POST', '/api/tokens', { name: 'viewer', role: 'viewer' });
  const asViewer = (method: string, path: string, more = {}) =>
    relay.request(method, path, undefined, { authorization: `Bearer ${token}`, ...more });
  for (const path of ['/api/stack/corpus/episodes', '/api/stack/feeds', fileAt(`${stem}.metadata.json`)]) {
    expect(JSON.stringify(await relay.api('GET', path))).toContain('s3cr3t');
    const seen = JSON.stringify(await (await asViewer('GET', path, { range: 'bytes=0-200' })).json());
    expect(seen).toContain('https://shows.invalid/feed.xml');
    expect(seen).not.toContain('s3cr3t');
  }
  expect((await asViewer('GET', '/api/stack/operator-config')).status).toBe(403);
  expect((await asViewer('POST', '/api/stack/index/rebuild')).status).toBe(403);
});

test('passes ranges, streams as the stack sends, and never serves a page', async () => {
  const { stack, relay, stem } = await setUp();
  const transcript = fileAt(`${stem.replace('/metadata/', '/transcripts/')}.txt`);
  const part = await relay.request('GET', transcript, undefined, { range: 'bytes=5-11' });
  expect([part.status, part.headers.get('content-range')?.split('/')[0], await part.text()]).toEqual([
    206,
    'bytes 5-11',
    'Welcome',
  ]);

  stack.intercept = ({ url }, response) =>
    url.search.includes('transcripts') && response.writeHead(200, { 'content-type': 'text/html' }).write('<script>');
  const first = await new Promise((resolve) => {
    get(relay.url + transcript, { headers: { authorization: `Bearer ${TOKEN}` } }, (reply) => {
      reply.once('data', (chunk) => (resolve([reply.headers['content-type'], String(chunk)]), reply.destroy()));
    });
  });
  expect(first).toEqual(['text/plain; charset=utf-8', '<script>']);
});

test('gives up on a stack that says nothing', async () => {
  const stack = await startStack('2.7');
  stack.intercept = () => true;
  const { refusal } = helpersFor(await openRelay(settingsFor(stack, { EARSHOT_STACK_TIMEOUT_SECONDS: '0.2' })));
  expect(await refusal('GET', '/api/stack/health')).toMatchObject({ status: 504, code: 'stack-timeout' });
});
