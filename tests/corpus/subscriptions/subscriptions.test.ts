import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stackOf } from '../../../server/corpus/stack/current.ts';
import { isDue } from '../../../server/corpus/subscriptions/refresh.ts';
import { loadFeed } from '../../../server/corpus/subscriptions/subscriptions.ts';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { behindPassword, item, redirect, rss } from '../feeds/feed-xml.ts';

async function setUp(environment = {}) {
  const relay = await openRelay({ EARSHOT_REFRESH_MINUTES: '0', ...environment });
  const follow = (input: string): Promise<Subscription> => relay.api('POST', '/api/feeds', { input });
  const check = (id: string): Promise<Subscription> => relay.api('POST', `/api/feeds/${id}/check`);
  return { relay, site: await startPublisher(), follow, check };
}

const items = (...numbers: number[]) => rss(numbers.map((number) => item(number)).join(''));

test('a permanent move changes the address and keeps the subscription; a temporary one changes nothing', async () => {
  const { relay, site, follow, check } = await setUp();
  site.files.set('/old', items(1)).set('/new', items(1));
  const { id } = await follow(`${site.url}/old`);
  site.files.set('/old', redirect(302, '/new'));
  expect((await check(id)).url).toBe(`${site.url}/old`);
  site.files.set('/old', redirect(301, '/new'));
  expect((await check(id)).url).toBe(`${site.url}/new`);
  for (const path of ['/old', '/new']) expect((await follow(site.url + path)).id).toBe(id);
  expect((await loadFeed(relay.relay, id)).url).toBe(`${site.url}/old`);
});

test('feeds that differ only by query are two, and one whose token is renewed is still one', async () => {
  const { site, follow, relay } = await setUp();
  site.files.set('/rss', ({ url }, response) => response.end(rss(item(1), `<title>${url.search.slice(-1)}</title>`)));
  const ids = [];
  for (const query of ['auth=first-A', 'auth=first-B', 'auth=second-A', 'show=C', 'show=D']) {
    ids.push((await follow(`${site.url}/rss?${query}`)).id);
  }
  expect([new Set(ids).size, ids[2]]).toEqual([4, ids[0]]);
  expect((await loadFeed(relay.relay, ids[0]!)).secretUrl).toContain('second-A');
});

test('a check is conditional, and the third failure in a row raises one event', async () => {
  const { relay, site, follow, check } = await setUp();
  const validators = { etag: '"v1"', 'last-modified': 'Mon, 03 Mar 2025 09:00:00 GMT' };
  const publish = () =>
    site.files.set('/feed', ({ headers }, response) =>
      headers['if-none-match'] === '"v1"'
        ? response.writeHead(304).end()
        : response.writeHead(200, validators).end(items(1)),
    );
  publish();
  const { id } = await follow(`${site.url}/feed`);
  expect(await check(id)).toMatchObject({ failures: 0, waiting: [] });
  expect(site.requests[1]!.headers).toMatchObject({
    'if-none-match': '"v1"',
    'if-modified-since': validators['last-modified'],
  });

  site.files.delete('/feed');
  const raised = [];
  for (let time = 0; time < 4; time++) {
    expect(await check(id)).toMatchObject({ failures: time + 1, error: expect.stringContaining('404') });
    raised.push((await relay.list('/api/events')).filter(({ type }) => type === 'feed.failing').length);
  }
  expect(raised).toEqual([0, 0, 1, 1]);
  publish();
  expect(await check(id)).toMatchObject({ failures: 0, error: null });
});

test('a paused feed is never due, and a failing one less and less often', () => {
  const dueAfter = (hours: number, more: object) =>
    isDue({ checkedAt: new Date(0).toISOString(), failures: 0, ...more } as Subscription, 3_600_000, hours * 3_600_000);
  expect([dueAfter(0.9, {}), dueAfter(1, { failures: 2 }), dueAfter(99, { paused: true })]).toEqual([
    false,
    true,
    false,
  ]);
  expect([dueAfter(3, { failures: 4 }), dueAfter(16, { failures: 99 })]).toEqual([false, true]);
});

test('on its schedule a subscription adds a new episode, and neither a back catalogue nor changed guids', async () => {
  const { relay, site, follow } = await setUp({ EARSHOT_REFRESH_MINUTES: '0.002' });
  const episode = (number: number, guid: string) => inventEpisode(number, { guid, publishedAt: `2020-01-0${number}` });
  await follow(site.publish([episode(5, 'five'), episode(6, 'six')]));
  site.publish([1, 2, 5, 6, 7].map((number) => episode(number, `renamed-${number}`)));
  const job = await until(async () => (await relay.list('/api/jobs'))[0]);
  await relay.jobEnded(job.id);
  await until(async () => (await relay.list('/api/feeds'))[0].waiting.length === 0);
  expect(await relay.list('/api/episodes')).toMatchObject([{ guid: 'renamed-7' }]);
  expect(await relay.list('/api/jobs')).toHaveLength(1);
});

test('new episodes wait when they cost money, their cost is unknown, they are many, or the show is paused', async () => {
  const { relay, site, follow, check } = await setUp();
  const estimate = vi.spyOn(stackOf(relay.relay), 'estimate');
  const jobsAfter = async (name: string, usd: number | null, change: object, ...numbers: number[]) => {
    estimate.mockReturnValue(usd);
    site.files.set(name, items(1));
    const { id } = await follow(site.url + name);
    await relay.api('PATCH', `/api/feeds/${id}`, change);
    site.files.set(name, items(...numbers, 1));
    expect((await check(id)).waiting).toHaveLength(numbers.length);
    return (await relay.list('/api/jobs')).length;
  };
  expect(await jobsAfter('/paid', 0.001, {}, 2)).toBe(0);
  expect(await jobsAfter('/unknown', null, {}, 2)).toBe(0);
  expect(await jobsAfter('/many', 0, { adding: 'always' }, 7, 6, 5, 4, 3, 2)).toBe(0);
  expect(await jobsAfter('/never', 0, { adding: 'never' }, 2)).toBe(0);
  expect(await jobsAfter('/paused', 0, { paused: true }, 2)).toBe(0);
  expect(await jobsAfter('/agreed', 0.001, { adding: 'always' }, 2)).toBe(1);
});

test('removal keeps the episodes or takes them, and then stops a job that is adding more', async () => {
  const { relay, site } = await setUp();
  const url = site.publish(2);
  const { feedId } = await relay.runJob(url, 1);
  await relay.api('DELETE', `/api/feeds/${feedId}`);
  expect([await relay.list('/api/feeds'), await relay.list('/api/episodes')]).toMatchObject([
    [],
    [{ guid: 'episode-2' }],
  ]);

  site.hold('/field-notes/episode-1.vtt');
  const job = await relay.api('POST', '/api/jobs', { input: url });
  await until(() => site.timesAsked('/field-notes/episode-1.vtt'));
  await relay.api('DELETE', `/api/feeds/${feedId}?episodes=remove`);
  expect((await relay.jobEnded(job.id)).state).toBe('cancelled');
  expect([await relay.list('/api/feeds'), await relay.list('/api/episodes'), await relay.synced('shows')]).toEqual([
    [],
    [],
    [],
  ]);
});

test('an export imports again, and an import fetches and starts nothing', async () => {
  const { relay, site, follow } = await setUp();
  const url = site.publish(1, { title: 'Q&A "live" <b>' });
  await follow(url);
  await follow(`${site.publish(1, { slug: 'members', title: 'Members' })}?token=abcdef`);
  const opml = await (await relay.request('GET', '/api/feeds.opml')).text();
  const asked = site.requests.length;
  expect(await relay.api('POST', '/api/imports', opml)).toEqual({
    feeds: [{ url, title: 'Q&A "live" <b>', input: url, followed: true }],
    skipped: [{ title: 'Members', reason: 'It has no feed address.' }],
  });
  expect([site.requests.length, await relay.list('/api/jobs')]).toEqual([asked, []]);
});

test('a private feed works, and its password and tokens reach no reply, record, log or corpus text', async () => {
  const [relay, site] = [await spawnRelay({ EARSHOT_LOG_LEVEL: 'debug' }), await startPublisher()];
  const [password, inPath, inQuery] = ['made!up#1', '3f2b8c1e-5a4d-4e6f-9b7a-0c1d2e3f4a5b', 'opensesame'];
  const own = (name: string) => `${site.url}/${inPath}/${name}?auth=${inQuery}`;
  const episode = `<item><guid>${own('1')}</guid><title>Extra</title><link>${own('1')}</link>
    <description>Your own link, which you should keep to yourself: ${own('feed')}</description>
    <enclosure url="${own('1.mp3')}" type="audio/mpeg"/><podcast:transcript url="${own('gone.vtt')}"/>
    <podcast:transcript url="${own('1.vtt')}"/></item>`;
  const locked = (body: string) => behindPassword(`me:${password}`, body);
  site.files.set(
    `/${inPath}/feed`,
    locked(rss(episode, `<title>Members</title><itunes:image href="${own('c.png')}"/>`)),
  );
  site.files.set(`/${inPath}/1.vtt`, locked('WEBVTT\n\n00:01.000 --> 00:03.000\nThanks for supporting the show.'));

  const preview = (login: object) => relay.request('POST', '/api/previews', { input: own('feed'), login });
  const refusal = await (await preview({ user: 'me', password: 'wrong' })).json();
  const shown = await (await preview({ user: 'me', password })).json();
  expect([refusal.code, shown.feeds[0].url]).toEqual(['wrong-password', `${site.url}/hidden/feed`]);
  const job = await relay.runJob(shown.feeds[0].choices[0].input);
  const [{ id }] = await relay.list('/api/episodes');
  expect((await relay.api('GET', `/api/episodes/${id}/transcript`)).segments[0].text).toContain('Thanks');
  expect((await relay.api('POST', '/api/previews', { input: job.feedId })).feeds[0].title).toBe('Members');
  site.files.clear();
  for (let time = 0; time < 3; time++) await relay.api('POST', `/api/feeds/${job.feedId}/check`);

  const paths = [
    '/api/sync',
    '/api/feeds',
    '/api/feeds.opml',
    '/api/events',
    `/api/episodes/${id}`,
    `/api/jobs/${job.id}/log`,
  ];
  const replies = await Promise.all(
    paths.map(async (path) => JSON.stringify(await relay.request('GET', path).then((reply) => reply.text()))),
  );
  const corpus = join(relay.dataDir, 'corpus');
  const names = readdirSync(corpus, { recursive: true, encoding: 'utf8' });
  const graphs = names
    .filter((name) => /\.(gi|kg)\.json$/.test(name))
    .map((name) => readFileSync(join(corpus, name), 'utf8'));
  const everything = [JSON.stringify([refusal, shown, job]), ...replies, ...names, ...graphs, relay.logs()].join('\n');
  expect(everything).toContain('feed.failing');
  expect(
    [password, 'made!up%231', btoa(`me:${password}`), inPath, inQuery].filter((secret) => everything.includes(secret)),
  ).toEqual([]);
});
