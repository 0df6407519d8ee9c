import { describe, expect, test } from 'vitest';
import { allRecords } from '../../../server/platform/sync/records.ts';
import { openRelay } from '../../support/in-process.ts';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { corpusFiles, FILES_EACH, guidsUpTo, storedGuids, transcriptPath } from './corpus-files.ts';

async function setUp(environment = {}) {
  const [relay, publisher] = await Promise.all([openRelay(environment), startPublisher()]);
  const eventsOf = (id: string) => allRecords(relay.relay, 'events').filter(({ jobId }) => jobId === id);
  const jobWhere = (id: string, holds: (job: any) => unknown) =>
    until(async () => {
      const job = await relay.api('GET', `/api/jobs/${id}`);
      return holds(job) && job;
    });
  const run = async (body: object) => relay.jobEnded((await relay.api('POST', '/api/jobs', body)).id);
  return { ...relay, publisher, eventsOf, jobWhere, run };
}

describe('a job', () => {
  test('takes the newest five, has them in the API when it ends, and a second run adds only what is new', async () => {
    const { publisher, runJob, list, api, eventsOf, dataDir } = await setUp();
    const job = await runJob(publisher.publish(7));
    expect(job).toMatchObject({ state: 'succeeded', done: 5, total: 5, added: 5, costUsd: 0, error: null });
    expect((await list('/api/episodes')).map(({ guid }) => String(guid)).sort()).toEqual(guidsUpTo(7).slice(2));
    expect(eventsOf(job.id)).toMatchObject([
      { type: 'job.succeeded', title: 'Field Notes: 5 episodes added', link: `/activity/jobs/${job.id}` },
    ]);
    expect((await api('GET', `/api/jobs/${job.id}/log`)).text).toMatch(/7: Soil health with Tomas Okafor: Added with/);

    const again = await runJob(publisher.publish(7));
    expect(again).toMatchObject({ state: 'succeeded', added: 0, total: 0 });
    expect(eventsOf(again.id)).toMatchObject([{ title: 'Field Notes: no new episodes' }]);

    expect(await runJob(publisher.publish(8), 6)).toMatchObject({ added: 1, total: 1 });
    expect(storedGuids(dataDir)).toEqual(guidsUpTo(8).slice(2));
    expect(publisher.timesAsked(transcriptPath(7))).toBe(1);
  });

  test('shows its episodes as they come, keeps others in line, and can be cancelled and retried', async () => {
    const gate = await startJobGate();
    const { publisher, api, list, jobWhere, jobEnded, eventsOf, request, dataDir } = await setUp(gate.environment);
    const input = publisher.publish(3);
    const release = gate.hold(2);
    const first = await api('POST', '/api/jobs', { input });
    const running = await jobWhere(first.id, ({ done }) => done === 2);
    expect(running.episodes.map(({ state }: any) => state)).toEqual(['added', 'working', 'added']);
    await expect.poll(() => list('/api/episodes')).toHaveLength(2);
    expect((await request('POST', `/api/jobs/${first.id}/retry`)).status).toBe(409);

    const second = await api('POST', '/api/jobs', { input });
    const third = await api('POST', '/api/jobs', { input: publisher.publish(1, { slug: 'other', title: 'Other' }) });
    await jobWhere(third.id, ({ queuePosition }) => queuePosition === 2);
    await api('POST', `/api/jobs/${second.id}/cancel`);
    expect(await jobEnded(second.id)).toMatchObject({ state: 'cancelled', startedAt: null });
    await jobWhere(third.id, ({ queuePosition }) => queuePosition === 1);

    await api('POST', `/api/jobs/${first.id}/cancel`);
    expect(await jobEnded(first.id)).toMatchObject({ state: 'cancelled', added: 2, error: null });
    expect(eventsOf(first.id)).toMatchObject([{ type: 'job.cancelled', body: '2 episodes added before that.' }]);
    expect(await jobEnded(third.id)).toMatchObject({ state: 'succeeded', added: 1 });

    release();
    const retries = await Promise.all([1, 2].map(() => api('POST', `/api/jobs/${first.id}/retry`)));
    expect(retries[0].id).toBe(retries[1].id);
    expect(await jobEnded(retries[0].id)).toMatchObject({ state: 'succeeded', added: 1 });
    expect(await api('POST', `/api/jobs/${first.id}/cancel`)).toMatchObject({ retriedAs: retries[0].id });
    expect(corpusFiles(dataDir)).toHaveLength(4 * FILES_EACH);
  });

  test('goes on past an episode that cannot be read, and says which, and which have only show notes', async () => {
    const { publisher, runJob, eventsOf } = await setUp();
    const input = publisher.publish([
      inventEpisode(1),
      inventEpisode(2, { description: '' }),
      inventEpisode(3, { lines: null }),
    ]);
    publisher.files.set(transcriptPath(2), Buffer.from([0, 1, 2, 3]));
    const job = await runJob(input);
    expect(job).toMatchObject({ state: 'succeeded', total: 3, done: 3, added: 2, error: null });
    expect(job.episodes.map(({ state }: any) => state)).toEqual(['added', 'failed', 'added']);
    expect(job.notice).toMatch(/^“2: Soil health with Tomas Okafor” failed: .* 1 episode was built from show notes/);
    expect(eventsOf(job.id)).toMatchObject([{ title: 'Field Notes: 2 episodes added', body: job.notice }]);
  });

  test('upgrades an episode from its show notes, and one that cannot be redone fails alone and stays', async () => {
    const { publisher, runJob, run, api, eventsOf, dataDir } = await setUp();
    const { feedId, episodes } = await runJob(publisher.publish([inventEpisode(1), inventEpisode(2, { lines: null })]));
    const [fromNotes, whole] = episodes.map(({ episodeId }: any) => `/api/episodes/${episodeId}`);
    const before = await api('GET', whole);
    expect((await api('GET', fromNotes)).insights.some(({ grounded }: any) => grounded)).toBe(false);

    publisher.publish(2);
    publisher.files.delete(transcriptPath(1));
    const mixed = await run({ feedId, redo: true });
    expect(mixed).toMatchObject({ state: 'succeeded', done: 2, added: 1 });
    expect(mixed.notice).toMatch(/“1: Tidal energy with Nora Lindqvist” failed: It stays as it was/);
    expect(await api('GET', fromNotes)).toMatchObject({ source: 'transcript', hasTranscript: true });
    expect(await api('GET', whole)).toEqual(before);
    expect(corpusFiles(dataDir)).toHaveLength(2 * FILES_EACH);

    const hopeless = await run({ feedId, redo: true, episodeKeys: [before.id] });
    expect(hopeless).toMatchObject({ state: 'failed', total: 1 });
    expect(eventsOf(hopeless.id)).toMatchObject([
      { type: 'job.failed', severity: 'error', title: 'Field Notes failed', body: hopeless.error },
    ]);
  });

  test('for all shows goes on past a feed that is gone, and says so', async () => {
    const { publisher, api, list, jobEnded, run } = await setUp();
    const gone = publisher.publish(1, { slug: 'gone', title: 'Gone' });
    await api('POST', '/api/jobs', { input: `${gone}\n${publisher.publish(1)}` });
    const pasted = await Promise.all((await list('/api/jobs')).map(({ id }) => jobEnded(id)));
    expect(pasted.map(({ title }) => String(title)).sort()).toEqual(['Field Notes', 'Gone']);

    publisher.publish(2);
    publisher.files.delete('/gone/feed.xml');
    const job = await run({ all: true });
    expect(job).toMatchObject({ state: 'succeeded', added: 1, feedId: null });
    expect(job.notice).toMatch(/^Gone could not be read: .*404/);
  });

  test("keeps a private feed's secrets from phones, events and its log", async () => {
    const { publisher, runJob, api } = await setUp();
    const feed = new URL(publisher.publish(2));
    const tokened = String(publisher.files.get(feed.pathname)).replace(/\.(vtt|mp3)"/g, '.$1?token=tok3nOfTheMember"');
    publisher.files.set(feed.pathname, tokened);
    publisher.files.delete(transcriptPath(1));
    const job = await runJob(`http://member:pa55word@${feed.host}${feed.pathname}?token=tok3nOfTheMember`);

    expect(job).toMatchObject({ state: 'succeeded', added: 2 });
    const asked = publisher.requests.find(({ url }) => url.pathname === transcriptPath(2));
    expect(asked?.headers.authorization).toBe(`Basic ${btoa('member:pa55word')}`);
    const seen = JSON.stringify([await api('GET', '/api/sync'), await api('GET', `/api/jobs/${job.id}/log`)]);
    expect(seen).toContain('Tidal energy');
    expect(seen).not.toMatch(/tok3nOfTheMember|pa55word/);
  });

  test('reads the sample show with no network, marked as fictional and grounded', async () => {
    const { run, api } = await setUp({ EARSHOT_ALLOW_HOSTS: '!*' });
    const job = await run({ sample: true });
    expect(job).toMatchObject({ state: 'succeeded', added: 3, notice: null, title: 'Low Tide (fictional sample)' });
    for (const { episodeId } of job.episodes) {
      const episode = await api('GET', `/api/episodes/${episodeId}`);
      expect(episode.feedId).toBe(job.feedId);
      expect(episode.insights.filter(({ grounded }: any) => grounded).length).toBeGreaterThanOrEqual(3);
      expect(episode.people).toContainEqual(expect.objectContaining({ name: 'Imogen Vale', role: 'host' }));
    }
    expect(await run({ sample: true })).toMatchObject({ state: 'succeeded', added: 0 });
  });
});

describe('a request for a job', () => {
  test('starts one job for each Idempotency-Key, however often and closely it is repeated', async () => {
    const { publisher, request, api, list } = await setUp();
    const input = publisher.publish(1);
    const key = { 'Idempotency-Key': 'one' };
    const release = publisher.hold('/field-notes/feed.xml');
    const repeats = Array.from({ length: 5 }, () => api('POST', '/api/jobs', { input, maxEpisodes: 1 }, key));
    await until(() => publisher.timesAsked('/field-notes/feed.xml'));
    release();
    const [id, ...others] = new Set((await Promise.all(repeats)).map((job) => job.id));
    expect(others).toEqual([]);

    publisher.stop();
    expect(await api('POST', '/api/jobs', { maxEpisodes: 1, input }, key)).toMatchObject({ id });
    const different = await request('POST', '/api/jobs', { input, maxEpisodes: 2 }, key);
    expect([different.status, (await different.json()).code]).toEqual([422, 'idempotency-key-reused']);
    expect(await list('/api/jobs')).toHaveLength(1);
  });

  test('that cannot be used is refused, stores nothing and leaves its key free', async () => {
    const { publisher, request, list, synced } = await setUp();
    const input = `${publisher.url}/field-notes/feed.xml`;
    const key = { 'Idempotency-Key': 'one' };
    for (const [body, status] of [
      [{}, 400],
      [{ input, sample: true }, 400],
      [{ input, maxEpisodes: 0 }, 400],
      [{ feedId: 'show:none' }, 404],
      [{ input }, 422],
    ] as const) {
      expect([body, (await request('POST', '/api/jobs', body, key)).status]).toEqual([body, status]);
    }
    expect([await list('/api/jobs'), await synced('subscriptions')]).toEqual([[], []]);
    expect((await request('GET', '/api/jobs/none')).status).toBe(404);
    publisher.publish(1);
    expect((await request('POST', '/api/jobs', { input }, key)).status).toBe(202);
  });
});
