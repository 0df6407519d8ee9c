import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startDirectory } from '../../support/directory.ts';
import { openRelay } from '../../support/in-process.ts';
import { startPublisher } from '../../support/publisher.ts';
import { item, PNG, redirect, rss } from '../feeds/feed-xml.ts';

async function setUp(environment = {}) {
  const [relay, site] = [
    await openRelay({ EARSHOT_ALLOW_HOSTS: '127.0.0.1,!*', ...environment }),
    await startPublisher(),
  ];
  const preview = (input: string) => relay.api('POST', '/api/previews', { input });
  return { relay, site, preview };
}

test('a preview lists every episode and its choices, gives the cover, and stores nothing', async () => {
  const { relay, site, preview } = await setUp();
  const transcript = '<podcast:transcript url="/6.vtt" type="text/vtt"/><itunes:duration>1:00</itunes:duration>';
  const items = [1, 2, 3, 4, 5].map((number) => item(number)).join('') + item(6, transcript);
  site.files.set('/feed', rss(items, '<title>Garden Hours</title><itunes:image href="/cover"/>')).set('/cover', PNG);
  const [feed] = (await preview(`Listen: ${site.url.replace('http://', '')}/feed`)).feeds;
  expect(feed).toMatchObject({ url: `${site.url}/feed`, title: 'Garden Hours', isPrivate: false, adding: 'free' });
  expect(feed.episodes.map(({ guid }: any) => guid)).toEqual(['g1', 'g2', 'g3', 'g4', 'g5', 'g6']);
  expect(feed.episodes[5]).toEqual({
    guid: 'g6',
    title: 'Episode 6',
    publishedAt: '2025-03-06T09:00:00Z',
    durationSeconds: 60,
    audioUrl: `${site.url}/audio/6.mp3`,
    transcriptUrls: [`${site.url}/6.vtt`],
  });
  expect(feed.choices).toMatchObject([
    { maxEpisodes: 1, withTranscript: 1, estimateUsd: 0 },
    { maxEpisodes: 5, fresh: 5 },
    { kind: 'all', maxEpisodes: 6 },
  ]);
  const cover = await relay.request('GET', feed.coverUrl);
  expect([cover.headers.get('content-type'), Buffer.from(await cover.arrayBuffer())]).toEqual(['image/png', PNG]);
  site.files.set('/cover', '<svg onload="alert(1)"/>');
  expect((await relay.request('GET', feed.coverUrl)).status).toBe(404);
  expect((await relay.request('GET', `/api/previews/cover?of=${site.url}/cover`)).status).toBe(422);
  expect([await relay.list('/api/feeds'), await relay.list('/api/jobs')]).toEqual([[], []]);
});

test('each kind of bad input has its own message, from a preview and a job alike, and nothing is stored', async () => {
  const { relay, site } = await setUp();
  const bomb = Buffer.concat(Array(51).fill(gzipSync(Buffer.alloc(2 ** 20))));
  site.files.set('/page', '<!doctype html><p>Hello').set('/empty', rss('')).set('/blank', '').set('/json', '{}');
  site.files.set('/bomb', bomb).set('/locked', (_, response) => response.writeHead(401).end());
  site.files.set('/down', (_, response) => response.writeHead(503).end());
  site.files.set('/mp3', (_, response) => response.writeHead(200, { 'content-type': 'audio/mpeg' }).write('ID3'));
  const cases: [input: string, code: string, words: RegExp][] = [
    ['that gardening show', 'not-a-link', /not a link/],
    ['/page', 'web-page', /web page/],
    ['/missing', 'not-found', /404/],
    ['/down', 'bad-status', /503/],
    ['/empty', 'empty-feed', /no episodes/],
    ['/blank', 'empty-reply', /empty file/],
    ['/json', 'not-a-feed', /RSS or Atom/],
    ['/mp3', 'not-a-feed', /recording/],
    ['/bomb', 'too-large', /50 MB/],
    ['/locked', 'needs-password', /user name and password/],
    [site.url.replace('127.0.0.1', 'localhost'), 'address-refused', /EARSHOT_ALLOW_HOSTS/],
    ['https://open.spotify.com/show/abc', 'no-public-feed', /Spotify.*search/],
    ['gopher://a.test/1', 'unknown-scheme', /gopher/],
    ['file:///feed.xml', 'file-refused', /EARSHOT_IMPORT_DIR/],
  ];
  for (const [given, code, words] of cases) {
    for (const path of ['/api/previews', '/api/jobs']) {
      const reply = await relay.request('POST', path, { input: given.startsWith('/') ? site.url + given : given });
      expect(await reply.json()).toMatchObject({ status: 422, code, detail: expect.stringMatching(words) });
    }
  }
  expect([await relay.list('/api/feeds'), await relay.list('/api/jobs')]).toEqual([[], []]);
});

test('a page gives the feed that has audio, and several links give each feed once and each failure', async () => {
  const { site, preview } = await setUp();
  const advertise = (href: string) => `<link rel=alternate type="application/rss+xml" href="${href}">`;
  site.files.set('/show/', `<html>${['/gone', 'file:///x.xml', '/blog', 'audio?a=1&amp;b=2'].map(advertise).join('')}`);
  site.files
    .set('/blog', rss('<item><title>A post</title></item>', '<title>Blog</title>'))
    .set('/show/audio', rss(item(1)));
  const other = site.publish(1);
  const { feeds, failures } = await preview(`${site.url}/show/ and ${other}, ${site.url}/nothing\n${other}#again`);
  expect(feeds.map(({ title }: any) => title)).toEqual(['Garden Hours', 'Field Notes']);
  expect(failures).toMatchObject([{ code: 'not-found' }]);
});

test('pages are joined without repeats or loops, and one that fails leaves the rest with a notice', async () => {
  const { site, preview } = await setUp();
  const page = (items: string, next: string) => rss(items, `<title>Walk</title><atom:link rel="next" href="${next}"/>`);
  site.files.set('/1', page(item(4) + item(3), '2')).set('/2', page(item(3) + item(2), '3'));
  const read = async () => {
    const [{ episodes, notices }] = (await preview(`${site.url}/1`)).feeds;
    return [episodes.map(({ guid }: any) => guid).join(' '), ...notices];
  };
  expect(await read()).toEqual(['g4 g3 g2', expect.stringMatching(/^Page 3 .*404/)]);
  site.files.set('/3', page(item(1), '1'));
  expect(await read()).toEqual(['g4 g3 g2 g1']);
});

test('a new address is taken only when it works, does not point back, and is no public copy of a private feed', async () => {
  const { site, preview } = await setUp();
  const naming = (target: string) =>
    rss(item(1), `<title>T</title><itunes:new-feed-url>${site.url}${target}</itunes:new-feed-url>`);
  site.files.set('/old', naming('/new')).set('/new', naming('/new')).set('/lost', naming('/nowhere'));
  site.files.set('/a', naming('/b')).set('/b', naming('/a')).set('/c', naming('/d')).set('/d', redirect(302, '/c'));
  const settled = async (path: string) => {
    const [{ url, notices }] = (await preview(site.url + path)).feeds;
    return [url.slice(site.url.length), notices.length];
  };
  expect(await Promise.all(['/old', '/lost', '/a', '/c', '/old?token=abcdef'].map(settled))).toEqual([
    ['/new', 0],
    ['/lost', 1],
    ['/a', 0],
    ['/c', 0],
    ['/old', 0],
  ]);
});

test('Apple links lead to a show or one episode, and words search the directory', async () => {
  const site = await startPublisher();
  const feedUrl = site.publish(3, { slug: '3f2b8c1e-5a4d-4e6f-9b7a-0c1d2e3f4a5b' });
  const directory = await startDirectory([
    { collectionId: 1, collectionName: 'Field Notes', feedUrl, episodes: [{ trackId: 77, episodeGuid: 'episode-2' }] },
    { collectionId: 2, collectionName: 'Field Notes Plus' },
  ]);
  // The directory is trusted although it is not listed.
  const { relay, preview } = await setUp({
    EARSHOT_DIRECTORY_URL: directory.url,
    EARSHOT_ALLOW_HOSTS: `${new URL(site.url).host},!*`,
  });
  const [feed] = (await preview('https://podcasts.apple.com/dk/podcast/field-notes/id1?i=77&uo=4')).feeds;
  expect(feed).toMatchObject({ url: feedUrl, isPrivate: false, linkedEpisode: expect.stringMatching(/^2: /) });
  await relay.runJob(feed.choices[0].input, feed.choices[0].maxEpisodes);
  expect(await relay.list('/api/episodes')).toMatchObject([{ guid: 'episode-2' }]);
  expect((await preview('podcasts.apple.com/podcast/id1')).feeds[0].choices.at(-1)).toMatchObject({
    maxEpisodes: 3,
    fresh: 2,
  });
  await expect(preview('https://itunes.apple.com/us/podcast/id2')).rejects.toThrow('no-public-feed');
  await expect(preview('https://itunes.apple.com/us/podcast/id3')).rejects.toThrow('not-in-directory');

  expect((await relay.api('GET', '/api/directory?q=field')).items).toMatchObject([
    { title: 'Field Notes', input: 'https://podcasts.apple.com/podcast/id1' },
    { title: 'Field Notes Plus', input: null },
  ]);
  await relay.api('GET', `/api/directory?q=${encodeURIComponent('a&limit=1#')}`);
  expect(directory.requests.at(-1)!.url.searchParams.get('term')).toBe('a&limit=1#');
});
