import { describe, expect, test } from 'vitest';
import { sendJson, until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { HOOK_SECRET } from '../../support/relay.ts';
import type { Version } from '../../support/stack/corpus.ts';
import { startStack, VERSIONS } from '../../support/stack/server.ts';
import { connect, nowhere } from './connect.ts';

const POSTS = /^POST \/api\/jobs$/;

/** A stack that has one saved feed, and a publisher with another to paste. */
async function setUp(version: Version, options = {}, settings = {}) {
  const [stack, publisher] = [await startStack(version, options), await startPublisher()];
  const saved = publisher.publish([inventEpisode(9, { guid: 'saved' })], { slug: 'saved', title: 'Saved Show' });
  stack.disk.write('feeds.spec.yaml', [saved]);
  const relay = await connect(stack, settings);
  const start = async (body: object): Promise<string> => (await relay.api('POST', '/api/jobs', body)).id;
  return { stack, publisher, relay, saved, pasted: publisher.publish(3), start };
}

describe.each(VERSIONS)('a job on a %s stack', (version) => {
  test('runs only the pasted feed, and costs what its run file says', async () => {
    const { stack, relay, saved, pasted } = await setUp(version);
    const job = await relay.runJob(pasted, 2);
    expect(job).toMatchObject({ state: 'succeeded', added: 2, done: 2, total: 2, costUsd: 0.5, notice: null });
    expect(stack.jobs.processed).toEqual(['episode-3', 'episode-2']);
    expect(await relay.guids()).toEqual(['episode-2', 'episode-3']);
    expect(stack.jobs.savedFeeds('.')).toEqual([saved]);
    expect(stack.asked(POSTS).map(({ url }) => url.searchParams.has('feed'))).toEqual([version === '2.7']);
    expect(await relay.jobEvents()).toMatchObject([{ type: 'job.succeeded', title: 'Field Notes: 2 episodes added' }]);
    expect(await relay.synced('costs')).toMatchObject([{ usd: 0.5, jobId: job.id, feedId: job.feedId }]);
    expect(await relay.list('/api/jobs')).toHaveLength(1);
  });

  test('never pays for an episode twice, unless told to redo it', async () => {
    const { stack, relay, publisher, pasted, start } = await setUp(version);
    const { feedId } = await relay.jobEnded(await start({ input: pasted, episodeKeys: ['episode-2'] }));
    publisher.publish(4);
    expect(await relay.runJob(pasted, 4)).toMatchObject({ state: 'succeeded', added: 3, costUsd: 0.75 });
    expect(await relay.runJob(pasted, 4)).toMatchObject({
      added: 0,
      costUsd: 0,
      notice: expect.stringMatching(/Nothing new/),
    });
    expect(stack.jobs.processed).toEqual(['episode-2', 'episode-4', 'episode-3', 'episode-1']);

    const redone = await relay.jobEnded(await start({ feedId, episodeKeys: ['episode-3'], redo: true }));
    expect(redone).toMatchObject({ state: 'succeeded', added: 1 });
    expect(stack.jobs.processed.slice(4)).toEqual(['episode-3']);
  });

  test('says so when it exits 0 with a failed feed or nothing new', async () => {
    const { stack, relay, publisher, saved, start } = await setUp(version);
    publisher.files.set('/page', '<html><body>Not a feed</body></html>');
    expect((await relay.refusal('POST', '/api/jobs', { input: `${publisher.url}/page` })).status).toBe(422);
    expect(stack.asked(POSTS)).toEqual([]);

    stack.disk.write('feeds.spec.yaml', [saved, `${publisher.url}/gone.xml`]);
    const partly = await relay.jobEnded(await start({ all: true }));
    expect(partly).toMatchObject({ state: 'succeeded', added: 1 });
    expect(partly.notice).toMatch(/1 of 2 feeds failed.*Failed to fetch RSS feed/);

    stack.disk.write('feeds.spec.yaml', [`${publisher.url}/page`]);
    stack.disk.files.delete('corpus_run_summary.json');
    expect((await relay.jobEnded(await start({ all: true }))).notice).toMatch(/added nothing new/);
  });

  test('shows an unknown cost as unknown, and keeps costs that the stack forgets', async () => {
    const { stack, relay, pasted } = await setUp(version);
    const priced = await relay.runJob(pasted, 1);
    for (const { path } of stack.disk.under('.', /run\.json$/)) stack.disk.files.delete(path);
    stack.jobs.usdAnEpisode = null;
    expect(await relay.runJob(pasted, 2)).toMatchObject({ added: 1, costUsd: null });
    expect((await relay.api('GET', `/api/jobs/${priced.id}`)).costUsd).toBe(0.25);
    expect(stack.asked(/usage|ops|metrics/)).toEqual([]);
  });

  test('gets its cost later when its run file could not be read at first', async () => {
    const { stack, relay, pasted } = await setUp(version);
    stack.intercept = ({ url }, response) => url.search.endsWith('run.json') && response.end('<html>');
    const first = await relay.runJob(pasted, 1);
    expect(first).toMatchObject({ added: 1, costUsd: null });
    stack.intercept = null;
    await relay.runJob(pasted, 2);
    expect((await relay.api('GET', `/api/jobs/${first.id}`)).costUsd).toBe(0.25);
  });

  test('fails with the cause from the log, and can be tried again', async () => {
    const { stack, relay, publisher, saved, start } = await setUp(version);
    stack.disk.write('feeds.spec.yaml', [`${publisher.url}/gone.xml`]);
    const failed = await relay.jobEnded(await start({ all: true }));
    expect(failed).toMatchObject({
      state: 'failed',
      costUsd: null,
      error: expect.stringMatching(/Failed to fetch RSS/),
    });

    stack.disk.write('feeds.spec.yaml', [saved]);
    const retry = await relay.api('POST', `/api/jobs/${failed.id}/retry`);
    expect(await relay.jobEnded(retry.id)).toMatchObject({ state: 'succeeded', added: 1 });
  });

  test('shows its place in the queue and its log, and can be cancelled queued or running', async () => {
    const { stack, relay, start } = await setUp(version);
    stack.jobs.held = true;
    const running = await start({ all: true });
    await relay.jobWhen(running, ({ state }) => state === 'running');
    const queued = await start({ all: true });
    await relay.jobWhen(queued, ({ queuePosition }) => queuePosition === 1);
    expect(await (await relay.request('GET', `/api/jobs/${running}/log`)).text()).toContain('INFO __main__');

    await relay.api('POST', `/api/jobs/${queued}/cancel`);
    expect(await relay.jobEnded(queued)).toMatchObject({ state: 'cancelled', costUsd: 0 });
    await relay.api('POST', `/api/jobs/${running}/cancel`);
    expect(await relay.jobEnded(running)).toMatchObject({ state: 'cancelled', costUsd: null });
    expect(stack.jobs.all.map(({ record }) => record.status)).toEqual(['cancelled', 'cancelled']);
  });

  test.each(['is lost', 'is a gateway error'])('is not sent twice when the reply to its POST %s', async (fault) => {
    const { stack, relay, pasted } = await setUp(version);
    stack.intercept = ({ method, url }, response, answer) => {
      if (!POSTS.test(`${method} ${url.pathname}`)) return false;
      answer(nowhere());
      return fault === 'is lost' ? response.destroy() : response.writeHead(504).end();
    };
    expect(await relay.runJob(pasted, 1)).toMatchObject({ state: 'succeeded', added: 1 });
    expect(stack.asked(POSTS)).toHaveLength(1);
    expect(await relay.list('/api/jobs')).toHaveLength(1);
  });

  test('one begun elsewhere ends as one event, with a webhook, two or none', async () => {
    const { stack, relay } = await setUp(version);
    stack.jobs.held = true;
    const [hooked, silent] = [stack.jobs.post(), stack.jobs.post()];
    await until(async () => (await relay.list('/api/jobs')).length === 2);
    stack.jobs.cancel(silent);
    stack.jobs.webhookUrl = `${relay.url}/hooks/stack?token=${HOOK_SECRET}`;
    await stack.jobs.finish(hooked);
    await until(async () => (await relay.jobEvents()).length === 2);

    await relay.api('POST', '/hooks/stack', { event: 'job_state_changed', job: hooked.record });
    await relay.api('POST', '/hooks/stack', { job: { ...hooked.record, job_id: 'made-up', status: 'failed' } });
    await relay.mirror();
    const titles = (await relay.jobEvents()).map(({ title }) => title as string).sort();
    expect(titles).toEqual(['All saved feeds was cancelled', 'All saved feeds: 1 episode added']);
  });
});

describe('a job on a remote stack', () => {
  test('is learnt of at once through the webhook, however seldom the relay polls', async () => {
    const { stack, relay } = await setUp('2.7', {}, { EARSHOT_STACK_POLL_SECONDS: '86400' });
    stack.jobs.webhookUrl = (await relay.api('GET', '/api/remote')).webhook.url.replace('localhost', '127.0.0.1');
    stack.jobs.post();
    expect(await until(async () => (await relay.jobEvents())[0])).toMatchObject({ type: 'job.succeeded' });
  });

  test('that ended before the relay came is listed with its cost, and not announced', async () => {
    const [stack, publisher] = [await startStack('2.6'), await startPublisher()];
    stack.disk.write('feeds.spec.yaml', [publisher.publish(2)]);
    stack.jobs.held = true;
    await stack.jobs.finish(stack.jobs.post());
    const relay = await connect(stack);
    const [{ id }] = await relay.list('/api/jobs');
    expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', added: 2, costUsd: 0.5 });
    expect(await relay.jobEvents()).toEqual([]);
    expect((await relay.refusal('POST', `/api/jobs/${id}/retry`)).status).toBe(409);
  });

  test('goes by the side folder on a 2.7 whose API has no feed parameter', async () => {
    const { stack, relay, pasted } = await setUp('2.7', { ignoresFeed: true });
    expect(await relay.runJob(pasted, 1)).toMatchObject({ state: 'succeeded', added: 1 });
    expect(stack.jobs.all.map(({ path }) => path)).toEqual([expect.stringMatching(/^feeds\/_added-/)]);
  });

  test('is cancelled at once if such a 2.7 hides its API and starts the whole list', async () => {
    const { stack, relay, pasted, start } = await setUp('2.7', { ignoresFeed: true, behindFront: true });
    stack.jobs.held = true;
    const id = await start({ input: pasted, maxEpisodes: 1 });
    await until(() => stack.jobs.all.length === 2);
    await stack.jobs.finish();
    expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', added: 1 });
    expect(stack.jobs.all[0]!.record.status).toBe('cancelled');
    expect(stack.jobs.processed).toEqual(['episode-3']);
  });

  test('is refused on a 2.6 that lacks the routes for a side folder', async () => {
    const { stack, relay, pasted } = await setUp('2.6');
    stack.options.config = false;
    const job = await relay.runJob(pasted, 1).catch((error: Error) => ({ error: error.message }));
    expect(job.error).toMatch(/--enable-operator-config-api|cannot/);
    expect(stack.asked(POSTS)).toEqual([]);
  });

  test('waits its turn in the relay on 2.6, where side folders would all run at once', async () => {
    const { stack, relay, saved, pasted, start } = await setUp('2.6');
    stack.jobs.held = true;
    const [first, second] = [await start({ input: pasted }), await start({ input: saved })];
    await relay.jobWhen(first, ({ state }) => state === 'running');
    await relay.jobWhen(second, ({ queuePosition }) => queuePosition === 1);
    expect(stack.jobs.all).toHaveLength(1);
    stack.jobs.held = false;
    await stack.jobs.finish();
    expect(await relay.jobEnded(second)).toMatchObject({ state: 'succeeded', added: 1, costUsd: 0.25 });
  });

  test('fails, unsent a second time, when its POST vanished', async () => {
    const { stack, relay, pasted } = await setUp('2.7');
    stack.intercept = ({ method }, response) => method === 'POST' && response.destroy();
    expect(await relay.runJob(pasted, 1)).toMatchObject({
      state: 'failed',
      error: expect.stringMatching(/never confirmed/),
    });
    expect(stack.asked(POSTS)).toHaveLength(1);
  });

  test("fails with the stack's reason when that refuses it", async () => {
    const { stack, relay, pasted } = await setUp('2.7');
    const detail = "Value error, OpenAI API key required. [type=value_error, input_value={'key': 'hidden'}]";
    stack.intercept = ({ method }, response) => method === 'POST' && (sendJson(response, { detail }, 400), true);
    expect(await relay.runJob(pasted, 1)).toMatchObject({
      state: 'failed',
      error: 'Value error, OpenAI API key required.',
    });
  });

  test('after a restart of 2.6 the dead job fails, and the queue moves again without surprises', async () => {
    const { stack, relay, start } = await setUp('2.6');
    stack.jobs.held = true;
    const dead = await start({ all: true });
    await relay.jobWhen(dead, ({ state }) => state === 'running');
    const own = await start({ all: true });
    await relay.jobWhen(own, ({ queuePosition }) => queuePosition === 1);
    const foreign = stack.jobs.post();
    const adopted = await until(async () =>
      (await relay.list('/api/jobs')).find(({ id }) => id !== dead && id !== own),
    );

    stack.jobs.restartServer();
    expect(await relay.jobEnded(dead)).toMatchObject({ state: 'failed', error: expect.stringMatching(/was lost/) });
    await relay.jobWhen(own, ({ state }) => state === 'running');
    expect(foreign.record.status).toBe('queued');

    stack.jobs.restartServer();
    await relay.jobWhen(adopted.id, ({ notice }) => /Reconcile/.test(notice));
    stack.jobs.held = false;
    await relay.api('POST', '/api/remote/reconcile');
    expect(await relay.jobEnded(adopted.id)).toMatchObject({ state: 'succeeded', added: 1 });
    expect(stack.jobs.processed).toEqual(['saved']);
    expect(await relay.list('/api/jobs')).toHaveLength(3);
  });

  test("keeps a feed's token out of jobs, logs and events, and two private feeds apart", async () => {
    const { stack, relay, publisher, pasted } = await setUp('2.7');
    const other = publisher.files.get(
      new URL(publisher.publish([inventEpisode(7)], { slug: 'other', title: 'Other' })).pathname,
    );
    const own = publisher.files.get('/field-notes/feed.xml');
    publisher.files.set('/field-notes/feed.xml', ({ url }, response) =>
      response.end(url.search.includes('two') ? other : own),
    );
    const jobs = [
      await relay.runJob(`${pasted}?auth=s3cr3t-one-0001`, 1),
      await relay.runJob(`${pasted}?auth=s3cr3t-two-0002`, 1),
    ];
    stack.jobs.post('.', { url: `${publisher.url}/gone.xml?auth=s3cr3t-three-03` });
    await until(async () => (await relay.jobEvents()).length === 3);

    expect(stack.jobs.all[0]!.record.argv_summary).toContain('s3cr3t');
    expect([(await relay.episode('episode-3')).feedId, (await relay.episode('episode-7')).feedId]).toEqual(
      jobs.map(({ feedId }) => feedId),
    );
    const log = await (await relay.request('GET', `/api/jobs/${jobs[0].id}/log`)).text();
    expect(log).toContain('rss=');
    expect(log + JSON.stringify(await relay.api('GET', '/api/sync'))).not.toContain('s3cr3t');
  });

  test('never hands the stack an address that the guard refuses', async () => {
    const { stack, relay, pasted } = await setUp('2.7', {}, { EARSHOT_ALLOW_HOSTS: '!*' });
    for (const path of ['/api/jobs', '/api/remote/feeds']) {
      expect((await relay.refusal('POST', path, { input: pasted })).detail).toContain('EARSHOT_ALLOW_HOSTS');
    }
    expect(stack.asked(/^(POST|PUT)/)).toEqual([]);
  });
});
