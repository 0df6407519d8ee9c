// What every `Stack` promises, asked of the built-in one and of both versions of a remote one.
import { describe, expect, test } from 'vitest';
import { stackOf } from '../../../server/corpus/stack/current.ts';
import { episodeFromArtifacts } from '../../../shared/corpus/artifacts/episode.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { startStack, VERSIONS } from '../../support/stack/server.ts';
import { settingsFor } from './connect.ts';

describe.each(['embedded', ...VERSIONS] as const)('the %s stack', (kind) => {
  async function setUp() {
    const remote = kind === 'embedded' ? null : await startStack(kind);
    const relay = await openRelay(remote ? settingsFor(remote) : {});
    return { relay, remote, stack: stackOf(relay.relay), publisher: await startPublisher() };
  }

  test('starts empty and well, and says what it cannot do', async () => {
    const { stack } = await setUp();
    const status = await stack.probe();
    expect(status).toMatchObject({ problem: null, can: { runFeed: true, semanticSearch: false } });
    expect(stack.status()).toEqual(status);
    expect(await stack.listEpisodes()).toEqual({ entries: [], complete: true });
    const hits = stack.searchByMeaning('tides', 5, new AbortController().signal);
    expect(await hits.catch((error) => (error instanceof Problem ? [] : error))).toEqual([]);
  });

  test('runs a feed, lists and reads what it made, and adds only what is new', async () => {
    const { relay, stack, publisher } = await setUp();
    const identity = stack.identity();
    const feed = publisher.publish(3);
    const job = await relay.runJob(feed, 2);
    expect(job).toMatchObject({ state: 'succeeded', added: 2, done: 2, total: 2, error: null });
    expect((await relay.list('/api/episodes')).map(({ feedId }) => feedId)).toEqual([job.feedId, job.feedId]);
    expect(await (await relay.request('GET', `/api/jobs/${job.id}/log`)).text()).toMatch(/\w/);

    const { entries, complete } = await stack.listEpisodes();
    expect([complete, ...entries.map(({ stackEpisodeId }) => stackEpisodeId).sort()]).toEqual([
      true,
      'episode-2',
      'episode-3',
    ]);
    const entry = entries.find(({ stackEpisodeId }) => stackEpisodeId === 'episode-3')!;
    const files = await stack.readEpisode(entry);
    const [episode, version] = [episodeFromArtifacts(files), files.version ?? entry.version];
    expect(files.faults).toEqual([]);
    expect(episode).toMatchObject({
      title: inventEpisode(3).title,
      feedTitle: 'Field Notes',
      hasGi: true,
      hasKg: true,
    });
    const said = (await stack.readTranscript(entry))!.segments.map(({ text }) => text).join(' ');
    expect(said).toContain(episode.insights[0]!.quotes[0]!.text);

    expect(await relay.runJob(feed, 2)).toMatchObject({ state: 'succeeded', added: 0 });
    expect(await relay.runJob(feed, 3)).toMatchObject({ state: 'succeeded', added: 1 });
    const later = (await stack.listEpisodes({ mirrored: [{ ...entry, version }] })).entries;
    expect(later).toHaveLength(3);
    expect(later.find(({ metadataPath }) => metadataPath === entry.metadataPath)?.version).toBe(version);
    expect(stack.identity()).toBe(identity);

    const removal = stack.removeEpisodes([entry]).then(async () => (await stack.listEpisodes()).entries.length);
    if (stack.status().can.removeEpisodes) expect(await removal).toBe(2);
    else await expect(removal).rejects.toBeInstanceOf(Problem);
  });

  test('cancels a running job, and fails one whose feed has gone', async () => {
    const { relay, remote, publisher } = await setUp();
    const feed = publisher.publish(1);
    if (remote) remote.jobs.held = true;
    publisher.hold('/field-notes/episode-1.vtt');
    const { id } = await relay.api('POST', '/api/jobs', { input: feed });
    await until(async () => (await relay.api('GET', `/api/jobs/${id}`)).state === 'running');
    await relay.api('POST', `/api/jobs/${id}/cancel`);
    expect(await relay.jobEnded(id)).toMatchObject({ state: 'cancelled', added: 0 });

    publisher.files.delete(new URL(feed).pathname);
    const retry = await relay.api('POST', `/api/jobs/${id}/retry`);
    expect(await relay.jobEnded(retry.id)).toMatchObject({ state: 'failed', error: expect.stringContaining('404') });
  });
});
