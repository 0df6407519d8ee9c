import { describe, expect, test } from 'vitest';
import { openRelay } from '../../support/in-process.ts';
import { sendJson, serve, until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { startStack, VERSIONS } from '../../support/stack/server.ts';
import { connect, helpersFor, RUN, settingsFor } from './connect.ts';

const detailsWith = async (settings: Record<string, string | undefined>) =>
  (await openRelay(settings)).api('GET', '/api/remote');

describe('connecting', () => {
  test('tells unreachable, not a stack, wrong path and wrong key apart', async () => {
    const stack = await startStack('2.7', { key: 'right-key' });
    const dead = await serve((_, response) => response.destroy());
    const page = await serve((_, response) => response.end('<html>Welcome</html>'));
    const signIn = await serve((_, response) => response.writeHead(302, { location: `${page.url}/login` }).end());
    const problemWith = async (more: object) => (await detailsWith({ ...settingsFor(stack), ...more })).problem;

    expect(await problemWith({ EARSHOT_STACK_URL: dead.url })).toMatchObject({
      code: 'stack-unreachable',
    });
    expect(await problemWith({ EARSHOT_STACK_URL: signIn.url })).toMatchObject({ code: 'not-a-stack' });
    expect(page.requests).toEqual([]);
    expect(await problemWith({ EARSHOT_STACK_URL: page.url })).toMatchObject({ code: 'not-a-stack' });
    expect(await problemWith({ EARSHOT_STACK_PATH: 'nowhere' })).toMatchObject({ code: 'stack-wrong-path' });
    expect(await problemWith({ EARSHOT_STACK_KEY: 'wrong-key' })).toEqual({
      code: 'stack-wrong-key',
      detail: expect.stringContaining('EARSHOT_STACK_KEY'),
    });
    expect(await problemWith({ EARSHOT_STACK_KEY: 'right-key', EARSHOT_STACK_URL: `${stack.url}/api/` })).toBeNull();
  });

  test('does not believe the health flags of a stack that hides its corpus', async () => {
    const stack = await startStack('2.7', { appOnly: true, jobs: false, feeds: false, config: false });
    expect((await detailsWith(settingsFor(stack))).problem.detail).toContain('PODCAST_SERVE_APP_ONLY');
  });

  test.each(VERSIONS)('names the flag for each thing that %s cannot do', async (version) => {
    const stack = await startStack(version, { feeds: false });
    const { abilities, problem } = await detailsWith(settingsFor(stack));
    expect(problem).toBeNull();
    expect(abilities).toMatchObject({
      oneFeed: version === '2.6' ? { is: false, flags: ['--enable-feeds-api'] } : { is: true },
      feeds: { is: false, flags: ['--enable-feeds-api'] },
      jobs: { is: true },
    });
  });

  test('with the built-in stack there is nothing to operate, but a webhook still becomes one event', async () => {
    const relay = await openRelay();
    const { refusal, jobEvents } = helpersFor(relay);
    expect(await refusal('GET', '/api/stack/health')).toMatchObject({ status: 409, code: 'no-remote-stack' });
    const job = { job_id: 'abc', status: 'failed', error_reason: 'exit_code_2' };
    for (const status of ['running', 'failed', 'failed'])
      await relay.api('POST', '/hooks/stack', { job: { ...job, status } });
    expect(await jobEvents()).toMatchObject([{ type: 'job.failed', body: 'The pipeline ended with exit code 2.' }]);
  });
});

describe('operating', () => {
  test('saved feeds change one entry at a time, and take no date limit', async () => {
    const [stack, publisher] = [await startStack('2.6'), await startPublisher()];
    const tuned = { url: 'https://shows.invalid/tuned.xml?auth=s3cr3t-value', timeout: 5, max_episodes: 3 };
    stack.disk.write('feeds.spec.yaml', [tuned, 'https://shows.invalid/old.xml']);
    const relay = await connect(stack);
    const { items } = await relay.api('GET', '/api/remote/feeds');
    expect(items[0]).toMatchObject({
      url: 'https://shows.invalid/tuned.xml',
      maxEpisodes: 3,
      otherOverrides: ['timeout'],
    });

    const elsewhere = 'https://shows.invalid/added-meanwhile.xml';
    stack.disk.write('feeds.spec.yaml', [...stack.jobs.savedFeeds('.'), elsewhere]);
    const added = ['a', 'b', 'c'].map((slug) => publisher.publish(1, { slug }));
    await Promise.all([
      ...added.map((input) => relay.api('POST', '/api/remote/feeds', { input })),
      relay.api('PATCH', `/api/remote/feeds/${items[0].id}`, { maxEpisodes: null, order: 'oldest' }),
      relay.api('DELETE', `/api/remote/feeds/${items[1].id}`),
    ]);
    const [first, ...rest] = stack.jobs.savedFeeds('.');
    expect(first).toEqual({ url: tuned.url, timeout: 5, episode_order: 'oldest' });
    expect(new Set(rest)).toEqual(new Set([elsewhere, ...added]));

    const dated = await relay.refusal('PATCH', `/api/remote/feeds/${items[0].id}`, { episode_since: '2026-01-01' });
    expect(dated.status).toBe(400);
    stack.intercept = ({ method, url }, response) =>
      method === 'GET' && url.pathname === '/api/feeds' && (sendJson(response, {}), true);
    expect((await relay.refusal('DELETE', `/api/remote/feeds/${items[0].id}`)).code).toBe('stack-garbled');
    expect(stack.jobs.savedFeeds('.')).toHaveLength(5);
  });

  test("the config keeps its comments, shows the stack's errors and loses no update", async () => {
    const stack = await startStack('2.7');
    const relay = await connect(stack);
    const opened = await relay.api('GET', '/api/remote/config');
    const chosen = await relay.api('PUT', '/api/remote/profile', { profile: 'cloud_balanced' });
    expect(chosen).toMatchObject({ profile: 'cloud_balanced', content: `${opened.content}profile: cloud_balanced\n` });

    const save = (content: string, { version } = chosen) =>
      relay.refusal('PUT', '/api/remote/config', { content, version });
    expect(await save('workers: 2\n', opened)).toMatchObject({ status: 409, code: 'config-changed' });
    expect(await save('a: [\n')).toMatchObject({ status: 422, detail: expect.stringContaining('Invalid YAML') });
    expect(await save('feeds: []\n')).toMatchObject({
      status: 400,
      detail: expect.stringMatching(/saved feeds.*: feeds/),
    });
    expect(await save('profile: nothing_like_it\n')).toMatchObject({ code: 'unknown-profile' });
    expect(await save('workers: 2\n')).toMatchObject({ status: 200, profile: null });
    expect(stack.jobs.config('.')).toEqual({ workers: 2 });
  });

  test('schedules are added, paused and removed in the config', async () => {
    const stack = await startStack('2.7');
    stack.disk.write(
      'viewer_operator.yaml',
      'scheduled_jobs:\n  - name: enrich # keep\n    cron: "0 5 * * *"\n    kind: enrichment\n',
    );
    const relay = await connect(stack);
    await relay.api('PUT', '/api/remote/schedules/no', { cron: '*/30 4 * * mon' });
    const { items } = await relay.api('PUT', '/api/remote/schedules/enrich', { cron: '0 5 * * *', enabled: false });
    expect(items).toMatchObject([
      { name: 'enrich', nextRunAt: null },
      { name: 'no', cron: '*/30 4 * * mon', enabled: true },
    ]);
    expect(stack.disk.files.get('viewer_operator.yaml')!.body).toMatch(/# keep.*kind: enrichment.*name: "no"/s);
    expect((await relay.refusal('PUT', '/api/remote/schedules/x', { cron: 'daily' })).detail).toContain('five fields');
    expect((await relay.api('DELETE', '/api/remote/schedules/enrich')).items).toHaveLength(1);
  });

  test('a search that fails with 200 is a failure, until the index is built', async () => {
    const stack = await startStack('2.6');
    for (const guid of ['a', 'b']) stack.disk.addEpisode(RUN, { guid });
    const relay = await connect(stack);
    const [a, b] = [await relay.episode('a'), await relay.episode('b')];
    for (const path of ['/api/stack/search?q=tides', `/api/episodes/${a.id}/similar`]) {
      expect(await relay.refusal('GET', path)).toMatchObject({ status: 409, error: 'no_index' });
    }
    expect(await relay.refusal('GET', '/api/stack/explore?question=hello')).toMatchObject({ status: 422 });

    for (const isFull of [false, true]) await relay.api('POST', `/api/stack/index/rebuild?rebuild=${isFull}`);
    expect(stack.rebuilds).toEqual([false, true]);
    expect(await relay.api('GET', '/api/remote/index')).toMatchObject({ isBuilt: true, passages: 12_550 });
    await until(async () => (await relay.synced('facts')).find(({ id }) => id === 'stack').value.can.semanticSearch);
    expect((await relay.api('GET', '/api/stack/search?q=tides')).results).toHaveLength(2);
    expect((await relay.api('GET', `/api/episodes/${a.id}/similar`)).items).toEqual([{ episodeId: b.id, score: 1 }]);
  });
});
