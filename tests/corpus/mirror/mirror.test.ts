import { describe, expect, test } from 'vitest';
import { sendJson, until } from '../../support/loopback.ts';
import { startStack, VERSIONS, type StandInStack } from '../../support/stack/server.ts';
import { connect, LATER_RUN, RUN } from '../stack/connect.ts';

const rewrite = ({ disk }: StandInStack, path: string, from: string, to: string) =>
  disk.write(path, disk.files.get(path)!.body.replaceAll(from, to));

const addMany = ({ disk }: StandInStack, amount: number) =>
  Array.from({ length: amount }, (_, index) => disk.addEpisode(RUN, { guid: `e${index}` }));

describe.each(VERSIONS)('the mirror of a %s stack', (version) => {
  test('has the episodes of earlier runs, with no detail call', async () => {
    const stack = await startStack(version);
    stack.disk.addEpisode(RUN, { guid: 'old', topic: 'locks' });
    stack.disk.addEpisode(LATER_RUN, { guid: 'new' });
    const listed = await (await fetch(`${stack.url}/api/artifacts?path=.`)).text();
    expect(listed).not.toContain('Episode old');

    const relay = await connect(stack);
    expect(await relay.guids()).toEqual(['new', 'old']);
    const old = await relay.episode('old');
    expect(old).toMatchObject({ feedTitle: 'Stand-in Show', topics: [{ id: 'topic:locks', label: 'locks' }] });
    expect(old.insights).toMatchObject([{ grounded: true, quotes: [{ startSeconds: 4 }] }]);
    expect(stack.asked(/detail/)).toEqual([]);
  });

  test('works out what is new, redone, rewritten in place and removed', async () => {
    const stack = await startStack(version);
    const [, , rewritten, removed] = ['same', 'redone', 'rewritten', 'removed'].map((guid) =>
      stack.disk.addEpisode(RUN, { guid }),
    );
    const relay = await connect(stack);
    const { cursor } = await relay.api('GET', '/api/sync');
    const before = await relay.episode('redone');

    rewrite(stack, `${rewritten}.kg.json`, 'tides', 'weirs');
    await relay.mirror();
    stack.disk.addEpisode(LATER_RUN, { guid: 'redone', topic: 'dams' });
    stack.disk.addEpisode(LATER_RUN, { guid: 'new' });
    stack.disk.remove(removed!);
    expect((await relay.mirror()).added).toEqual([(await relay.episode('new')).id]);

    const { changes } = await relay.api('GET', `/api/sync?cursor=${cursor}`);
    const told = changes.filter(({ kind }: any) => kind === 'episodes');
    expect(told.map(({ value }: any) => value && `${value.guid} ${value.topics[0].label}`).sort()).toEqual([
      'new tides',
      null,
      'redone dams',
      'rewritten weirs',
    ]);
    expect(await relay.episode('redone')).toMatchObject({ id: before.id, addedAt: before.addedAt });
  });

  test('finds a rewrite that no list shows', async () => {
    const stack = await startStack(version);
    const old = stack.disk.addEpisode(RUN, { guid: 'old' });
    const last = stack.disk.addEpisode(LATER_RUN, { guid: 'last' });
    const relay = await connect(stack);

    rewrite(stack, `${last}.metadata.json`, '"guid"', '"link": "https://shows.invalid/last", "guid"');
    await relay.mirror();
    expect((await relay.episode('last')).link).toBe('https://shows.invalid/last');
    rewrite(stack, `${old}.kg.json`, 'tides', 'weirs');
    await relay.mirror();
    expect((await relay.episode('old')).topics[0].label).toBe('weirs');
  });

  test('follows the cursor, and a quiet pass makes at most 10 requests', async () => {
    const stack = await startStack(version);
    const stems = addMany(stack, 230);
    stack.disk.addEpisode(LATER_RUN, { guid: 'last' });
    const relay = await connect(stack, { EARSHOT_STACK_POLL_SECONDS: '3600' });
    expect(await relay.guids()).toHaveLength(231);

    stack.requests.length = 0;
    await relay.mirror();
    expect(stack.asked(/corpus|artifacts|index/).length).toBeLessThanOrEqual(10);
    expect(
      stack.requests.filter(({ url, headers }) => /text-file|artifacts\//.test(url.pathname) && !headers.range),
    ).toEqual([]);

    rewrite(stack, `${stems[100]}.gi.json`, 'Upkeep decides', 'Money decides');
    await relay.mirror(true);
    expect((await relay.episode('e100')).insights[0].text).toBe('Money decides tides.');
  });

  test('reads files whose names hold spaces and punctuation', async () => {
    const stack = await startStack(version);
    const title = 'C++ & you? 100% #1 é;a=b';
    stack.disk.addEpisode(RUN, { guid: 'odd', title });
    const relay = await connect(stack);
    const episode = await relay.episode('odd');
    expect(episode).toMatchObject({ title, hasGi: true, hasKg: true, notice: null });
    const { segments } = await relay.api('GET', `/api/episodes/${episode.id}/transcript`);
    expect(segments[1]).toMatchObject({ speaker: 'Ada', text: episode.insights[0].quotes[0].text });
  });
});

describe('the mirror', () => {
  test('reports and skips an unreadable artifact, and takes it once it is whole', async () => {
    const stack = await startStack('2.7');
    const [broken, later] = addMany(stack, 3);
    const whole = stack.disk.files.get(`${broken}.gi.json`)!.body;
    stack.disk.write(`${broken}.gi.json`, whole.slice(0, 50));
    const relay = await connect(stack);
    expect(await relay.episode('e0')).toMatchObject({
      hasGi: false,
      hasKg: true,
      notice: expect.stringContaining('insights file'),
    });
    expect((await relay.api('GET', '/api/mirror')).unreadable).toMatchObject([{ title: 'Episode e0' }]);

    stack.disk.write(`${broken}.gi.json`, whole);
    stack.disk.write(`${later}.gi.json`, '["not a graph"]');
    expect((await relay.mirror()).unreadable).toMatchObject([{ title: 'Episode e1' }]);
    expect(await relay.episode('e0')).toMatchObject({ hasGi: true, notice: null });
    expect((await relay.episode('e1')).insights).toHaveLength(1);
  });

  test('reads a file with a byte-order mark and a NaN, which the artifact route refuses', async () => {
    const stack = await startStack('2.6');
    const [stem] = addMany(stack, 1);
    stack.disk.write(
      `${stem}.kg.json`,
      '\uFEFF{"nodes": [{"id": "t", "type": "topic", "confidence": NaN, "properties": {"label": "NaN \\"boxing\\""}}]}',
    );
    const relay = await connect(stack);
    expect(await relay.episode('e0')).toMatchObject({ notice: null, topics: [{ label: 'NaN "boxing"' }] });
  });

  test('deletes nothing after a walk that failed, shifted or went round in circles', async () => {
    const stack = await startStack('2.6');
    const stems = addMany(stack, 205);
    const relay = await connect(stack);
    const onSecondPage = (act: NonNullable<StandInStack['intercept']>) => {
      stack.intercept = (request, ...rest) => request.url.searchParams.has('cursor') && act(request, ...rest);
    };

    onSecondPage((_, response) => (sendJson(response, { detail: 'boom' }, 500), true));
    expect(await relay.refusal('POST', '/api/mirror')).toMatchObject({ status: 502, code: 'stack-failed' });
    onSecondPage(({ url }) => url.searchParams.set('cursor', 'bad'));
    await relay.mirror();
    onSecondPage(() => stack.disk.remove(stems[0]!));
    await relay.mirror();
    expect(await relay.guids()).toHaveLength(205);

    stack.intercept = null;
    await relay.mirror();
    expect(await relay.guids()).toHaveLength(204);
  });

  test('keeps few requests in flight, and waits as long as a 429 asks', async () => {
    const stack = await startStack('2.7');
    const relay = await connect(stack, { EARSHOT_STACK_POLL_SECONDS: '3600' });
    addMany(stack, 30);
    const flight = { now: 0, most: 0 };
    const refused = { at: 0, url: '', againAt: 0 };
    stack.intercept = async ({ url }, response) => {
      if (!url.pathname.includes('text-file')) return false;
      if (url.href === refused.url) refused.againAt = performance.now();
      if (!refused.url) {
        Object.assign(refused, { at: performance.now(), url: url.href });
        return response.writeHead(429, { 'retry-after': '1' }).end();
      }
      flight.most = Math.max(flight.most, ++flight.now);
      await new Promise(setImmediate);
      flight.now--;
      return false;
    };
    expect((await relay.mirror()).added).toHaveLength(30);
    expect(flight.most).toBeLessThanOrEqual(6);
    expect(refused.againAt - refused.at).toBeGreaterThan(900);
  });

  test('goes on serving episodes, and transcripts that were read, while the stack sleeps', async () => {
    const stack = await startStack('2.7');
    addMany(stack, 2);
    const relay = await connect(stack);
    const [read, unread] = await Promise.all(['e0', 'e1'].map(async (guid) => (await relay.episode(guid)).id));
    const transcript = await relay.api('GET', `/api/episodes/${read}/transcript`);

    stack.intercept = (_, response) => response.destroy();
    expect(await relay.refusal('POST', '/api/mirror')).toMatchObject({ code: 'stack-unreachable' });
    expect(await relay.guids()).toEqual(['e0', 'e1']);
    expect(await relay.api('GET', `/api/episodes/${read}/transcript`)).toEqual(transcript);
    expect(await relay.refusal('GET', `/api/episodes/${unread}/transcript`)).toMatchObject({
      code: 'stack-unreachable',
    });
  });

  test("keeps a private feed's token off phones", async () => {
    const stack = await startStack('2.7');
    stack.disk.addEpisode(RUN, { guid: 'paid', feedUrl: 'https://shows.invalid/feed.xml?auth=s3cr3t-t0ken-value' });
    const relay = await connect(stack);
    expect(await relay.episode('paid')).toMatchObject({ audioUrl: null, hasAudio: true });
    expect(JSON.stringify(await relay.api('GET', '/api/sync'))).not.toContain('s3cr3t');
  });

  test('swaps the corpus when the path changes, and discards replies for the old one', async () => {
    const stack = await startStack('2.7');
    stack.disk.addEpisode(`first/${RUN}`, { guid: 'first' });
    stack.disk.addEpisode(`second/${RUN}`, { guid: 'second' });
    const relay = await connect(stack, { EARSHOT_STACK_PATH: 'first' });
    const { corpusId } = await relay.api('GET', '/api/sync');
    expect(await relay.refusal('PUT', '/api/remote/path', { path: 'third' })).toMatchObject({
      code: 'stack-wrong-path',
    });
    expect(await relay.guids()).toEqual(['first']);

    stack.disk.addEpisode(`first/${RUN}`, { guid: 'late' });
    const held: (() => void)[] = [];
    stack.intercept = ({ url }, _, answer) =>
      url.pathname.includes('late') && url.pathname.endsWith('kg.json') && held.push(answer);
    const oldPass = relay.mirror();
    await until(() => held.length > 0);
    expect(await relay.api('PUT', '/api/remote/path', { path: 'second/' })).toMatchObject({
      path: 'second',
      problem: null,
    });
    held[0]!();
    await oldPass;
    await relay.mirror();
    expect(await relay.guids()).toEqual(['second']);
    expect((await relay.api('GET', '/api/sync')).corpusId).not.toBe(corpusId);

    await relay.stop();
    const restarted = await connect(stack, { EARSHOT_STACK_PATH: 'first', EARSHOT_DATA_DIR: relay.dataDir });
    expect(await restarted.guids()).toEqual(['second']);
  });
});
