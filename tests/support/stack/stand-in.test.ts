// The habits of podcast_scraper that the relay's tests count on the stand-in to have. `recordings.test.ts` holds the
// stand-in to real servers' replies, but only where the samples are at hand.
import { describe, expect, test } from 'vitest';
import { sendJson, serve, until } from '../loopback.ts';
import { startPublisher } from '../publisher.ts';
import { startStack, VERSIONS } from './server.ts';

const [RUN, LATER_RUN] = ['feeds/show/run_1', 'feeds/show/run_2'];

describe.each(VERSIONS)('the stand-in for %s', (version) => {
  const on = <Value>(early: Value, late: Value) => (version === '2.6' ? early : late);

  async function open(options = {}) {
    const stack = await startStack(version, options);
    const ask = async (method: string, route: string, body?: unknown, headers = {}) => {
      const reply = await fetch(`${stack.url}/api/${route}`, { method, headers, body: JSON.stringify(body) });
      return { status: reply.status, body: await reply.json() };
    };
    const get = async (route: string) => (await ask('GET', route)).body;
    const runJob = async (query = '') => {
      const { job_id } = (await ask('POST', `jobs${query}`)).body;
      return until(async () => {
        const job = await get(`jobs/${job_id}`);
        return job.ended_at && job;
      });
    };
    return { ...stack, ask, get, runJob };
  }

  test("lists every run's episodes once, but only the last run's artifacts", async () => {
    const { disk, get } = await open();
    const later = disk.addEpisode(LATER_RUN, { guid: 'redone' });
    const earlier = disk.addEpisode(RUN, { guid: 'redone' });
    const old = disk.addEpisode(RUN, { guid: 'old', publishedAt: '2025-01-01T00:00:00Z' });
    const { items } = await get('corpus/episodes');
    expect(items.map((row: any) => row.metadata_relative_path)).toEqual(
      [on(later, earlier), old].map((stem) => `${stem}.metadata.json`),
    );
    const { artifacts } = await get('artifacts?path=.');
    expect(artifacts.map((file: any) => file.relative_path)).toEqual([`${later}.gi.json`, `${later}.kg.json`]);
  });

  test('pages by an offset, and starts again at a cursor that it cannot read', async () => {
    const { disk, ask, get } = await open();
    for (let index = 0; index < 201; index++) disk.addEpisode(RUN, { guid: `e${index}` });
    expect((await get('corpus/episodes?limit=1000')).items).toHaveLength(on(200, 201));
    expect((await ask('GET', 'corpus/episodes?limit=1001')).status).toBe(422);
    const first = await get('corpus/episodes?limit=200');
    expect(await get(`corpus/episodes?cursor=${first.next_cursor}`)).toMatchObject({
      items: [{}],
      next_cursor: null,
      total: 201,
    });
    expect(await get('corpus/episodes?limit=200&cursor=nonsense')).toEqual(first);
  });

  test('serves a file with an ETag that follows it, honours a range, and never answers 304', async () => {
    const { disk, url } = await open();
    const file = (headers = {}) => fetch(`${url}/api/corpus/text-file?relpath=a.txt`, { headers });
    disk.write('a.txt', 'one');
    const etag = (await file()).headers.get('etag');
    expect((await file({ 'if-none-match': etag })).status).toBe(200);
    disk.write('a.txt', 'two');
    const part = await file({ range: 'bytes=0-0' });
    expect([part.status, part.headers.get('content-range'), await part.text()]).toEqual([206, 'bytes 0-0/3', 't']);
    expect(part.headers.get('etag')).not.toBe(etag);
  });

  test('refuses a path outside the corpus or missing from it, until a look at its config makes it', async () => {
    const { ask } = await open();
    const statusOf = async (route: string) => (await ask('GET', route)).status;
    expect(await statusOf('artifacts')).toBe(422);
    expect(await statusOf('operator-config?path=/etc')).toBe(400);
    expect(await statusOf('artifacts?path=typo')).toBe(400);
    expect(await statusOf('operator-config?path=typo')).toBe(200);
    expect(await statusOf('artifacts?path=typo')).toBe(200);
  });

  test('hides the routes that are switched off, and asks for the operator key only from 2.7 on', async () => {
    const off = await open({ jobs: false });
    expect(await off.get('health')).toMatchObject({ jobs_api: false, feeds_api: true });
    expect((await off.ask('GET', 'jobs')).status).toBe(404);
    const { ask } = await open({ key: 'secret' });
    expect((await ask('GET', 'jobs')).status).toBe(on(200, 403));
    expect((await ask('GET', 'jobs', undefined, { 'x-operator-key': 'secret' })).status).toBe(200);
    expect((await ask('GET', 'corpus/episodes')).status).toBe(200);
  });

  test('reports a search with no index as 200 with an error', async () => {
    const { disk, ask } = await open();
    disk.addEpisode(RUN, { guid: 'one' });
    expect(await ask('GET', 'search?q=tides')).toMatchObject({ status: 200, body: { error: 'no_index' } });
    expect((await ask('POST', 'index/rebuild')).status).toBe(202);
    expect(await ask('GET', 'search?q=tides')).toMatchObject({ body: { error: null, results: [{}] } });
  });

  test('replaces the saved feeds whole, and refuses unknown keys there and secrets in the config', async () => {
    const { ask, get } = await open();
    const [one, two] = ['https://one.invalid/feed', 'https://two.invalid/feed'];
    await ask('PUT', 'feeds?path=.', { feeds: [one] });
    await ask('PUT', 'feeds?path=.', { feeds: [two, two] });
    expect((await ask('PUT', 'feeds?path=.', { feeds: [{ url: one, colour: 'red' }] })).status).toBe(400);
    expect((await get('feeds?path=.')).feeds).toEqual([two]);
    expect(await ask('PUT', 'operator-config?path=.', { content: 'openai_api_key: x' })).toEqual({
      status: 400,
      body: { detail: { error: 'forbidden_operator_keys', keys: ['openai_api_key'] } },
    });
  });

  test('runs one job at a time, and sends a webhook only for a process that exits', async () => {
    const { jobs, ask, get } = await open();
    const receiver = await serve((_request, response) => sendJson(response, {}));
    Object.assign(jobs, { held: true, webhookUrl: receiver.url });
    const post = async () => (await ask('POST', 'jobs')).body;
    const [first, second, third] = [await post(), await post(), await post()];
    expect([first, second, third].map((job) => job.queue_position)).toEqual([null, 1, 2]);
    expect((await ask('GET', `jobs/${second.job_id}/log`)).status).toBe(404);

    await ask('POST', `jobs/${second.job_id}/cancel`);
    const { body: cancelling } = await ask('POST', `jobs/${first.job_id}/cancel`);
    expect(cancelling).toMatchObject({ status: 'running', cancel_requested: true });
    await until(() => receiver.requests.length > 0);
    expect((await get('jobs')).jobs).toMatchObject([
      { status: 'cancelled', error_reason: 'cancelled', exit_code: -15 },
      { status: 'cancelled', error_reason: 'cancelled_before_start', exit_code: null },
      { status: 'running' },
    ]);
    expect(receiver.requests.map(({ body }) => JSON.parse(String(body)).job.job_id)).toEqual([first.job_id]);
  });

  test('after a restart, closes the dead job and moves the queue only from 2.7 on', async () => {
    const { jobs, ask, get } = await open();
    jobs.held = true;
    await ask('POST', 'jobs');
    await ask('POST', 'jobs');
    const states = async () => (await get('jobs')).jobs.map((job: any) => job.status);
    jobs.restartServer();
    expect(await states()).toEqual(on(['running', 'queued'], ['failed', 'running']));
    await ask('POST', 'jobs/reconcile');
    expect(await states()).toEqual(['failed', on('queued', 'running')]);
  });

  test('takes one feed only from 2.7 on, and otherwise runs the saved feeds and pays for them again', async () => {
    const [{ jobs, ask, runJob }, publisher] = await Promise.all([open(), startPublisher()]);
    await ask('PUT', 'feeds?path=.', { feeds: [publisher.publish(1, { slug: 'saved' })] });
    const query = `?feed=${publisher.publish(2)}&max_episodes=1&skip_existing=true`;
    await runJob(query);
    await runJob(query);
    expect(jobs.processed).toEqual(on(['episode-1', 'episode-1'], ['episode-2']));
  });

  test('exits 0 when one of several feeds fails, and 1 when the only one does', async () => {
    const [{ ask, get, runJob }, publisher] = await Promise.all([open(), startPublisher()]);
    const gone = `${publisher.url}/gone.xml`;
    await ask('PUT', 'feeds?path=.', { feeds: [publisher.publish(1), gone] });
    expect(await runJob()).toMatchObject({ status: 'succeeded', exit_code: 0 });
    expect(await get('corpus/documents/run-summary')).toMatchObject({
      overall_ok: false,
      feeds: [{ ok: true }, { ok: false }],
    });
    await ask('PUT', 'feeds?path=.', { feeds: [gone] });
    expect(await runJob()).toMatchObject({
      status: 'failed',
      exit_code: 1,
      error_reason: on('exit_code_1', 'ValueError: Failed to fetch RSS feed.'),
    });
  });
});
