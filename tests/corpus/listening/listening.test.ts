import { readFileSync, writeFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { expect, test } from 'vitest';
import { positionsOf } from '../../../shared/discovery/graph/records.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { inventMp3 } from '../../support/mp3.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay, type TestRelay } from '../../support/relay.ts';
import { listenerOf, publishAudio, SPEECH, startListening } from '../../support/speech.ts';
import { corpusFiles, FILES_EACH } from '../jobs/corpus-files.ts';

const audioOf = async (relay: TestRelay, id: string, headers = {}) =>
  Buffer.from(await (await relay.request('GET', `/api/audio/${id}`, undefined, headers)).arrayBuffer());

test('a feed with only audio gives searchable words and playable quotes, until its publisher has a transcript', async () => {
  const [publisher, relay] = await Promise.all([startPublisher(), spawnRelay({ EARSHOT_LISTEN_EPISODES: '1' })]);
  const feed = publishAudio(publisher, [SPEECH, SPEECH]);
  const release = publisher.hold('/field-notes/episode-2.mp3');
  const previewed = async () => (await relay.api('POST', '/api/previews', { input: feed })).feeds[0].choices.at(-1);
  expect((await previewed()).listening).toEqual({ episodes: 1, audioSeconds: 120, seconds: null });
  const { speed } = await relay.api('GET', '/api/listening');
  expect((await previewed()).listening.seconds).toBe(Math.ceil(120 / speed));
  expect(getPriority(listenerOf(relay))).toBeGreaterThanOrEqual(10);

  const first = await relay.runJob(feed);
  expect(first).toMatchObject({ state: 'succeeded', added: 2, notice: expect.stringContaining('the newest 1 next') });
  const [newest, older] = first.episodes.map(({ episodeId }: any) => episodeId);
  const episode = (id: string) => relay.api('GET', `/api/episodes/${id}`);
  const placeOf = async (id: string) => positionsOf(await relay.synced('map')).get(id);
  const [before, place] = [await episode(newest), await until(() => placeOf(newest))];
  const timesLaidOut = () => relay.logs().split('laid out').length;
  const laidOut = timesLaidOut();
  expect(before.source).toBe('show-notes');
  await relay.api('PATCH', `/api/notes/${newest}`, { label: 'Newest', text: { from: '', to: 'Ask about rust.' } });
  await relay.api('POST', '/api/watches', { kind: 'phrase', text: 'council meeting' });

  release();
  expect(await relay.jobEnded(first.followUp)).toMatchObject({
    state: 'succeeded',
    added: 1,
    notice: null,
    listening: { heardSeconds: 31, totalSeconds: 31 },
  });
  const found = await until(async () => (await relay.api('GET', '/api/search?q=lighthouse')).items[0]);
  expect(found.episodeId).toBe(newest);
  const after = await episode(newest);
  expect(after).toMatchObject({ source: 'speech-to-text', addedAt: before.addedAt, listenedAt: expect.any(String) });
  const quote = after.insights
    .flatMap(({ quotes }: any) => quotes)
    .find(({ text }: any) => text.startsWith('Salt water'));
  expect(Math.abs(quote.startSeconds - 9.8)).toBeLessThan(0.5);
  await until(() => timesLaidOut() > laidOut);
  expect(await placeOf(newest)).toMatchObject({ x: place.x, y: place.y });
  expect(await relay.list('/api/notes')).toMatchObject([{ id: newest, text: 'Ask about rust.' }]);
  await until(async () => (await relay.list('/api/events')).some(({ type }) => type === 'watch.matched'));
  const told = (await relay.list('/api/events')).filter(({ jobId }) => jobId === first.followUp);
  expect(told).toMatchObject([{ title: 'Field Notes: 1 episode transcribed', severity: 'info' }]);
  expect((await episode(older)).source).toBe('show-notes');

  const withAdvertisement = Buffer.concat([inventMp3(5), SPEECH]);
  publisher.files.set('/field-notes/episode-2.mp3', withAdvertisement);
  expect((await audioOf(relay, newest)).equals(SPEECH)).toBe(true);
  expect(await audioOf(relay, newest, { range: 'bytes=500-599' })).toEqual(SPEECH.subarray(500, 600));
  expect((await relay.request('GET', `/api/audio/${newest}`, undefined, { range: 'bytes=9999999-' })).status).toBe(416);

  // A redo keeps what was heard, and an episode that has left the feed can still be asked for.
  publisher.publish([inventEpisode(2, { lines: null })]);
  const run = async (body: object) =>
    relay.jobEnded((await relay.api('POST', '/api/jobs', { feedId: first.feedId, ...body })).id);
  expect(await run({ redo: true })).toMatchObject({ added: 1, notice: null });
  expect((await episode(newest)).listenedAt).toBe(after.listenedAt);
  expect(await run({ listen: true })).toMatchObject({ total: 1, added: 1, episodes: [{ episodeId: older }] });

  publisher.publish([inventEpisode(2)]);
  await relay.api('POST', `/api/feeds/${first.feedId}/check`);
  await until(async () => (await relay.list('/api/jobs')).every(({ endedAt }) => endedAt));
  expect(await episode(newest)).toMatchObject({ source: 'transcript' });
  expect((await episode(newest)).listenedAt).toBeUndefined();
  expect((await audioOf(relay, newest)).equals(withAdvertisement)).toBe(true);
  expect(corpusFiles(relay.dataDir)).toHaveLength(2 * FILES_EACH);
});

test('listening holds up no other job, and goes on from its place after a pause and after a kill', async () => {
  const settings = { EARSHOT_LISTEN_EPISODES: '5', EARSHOT_LISTEN_THREADS: '1' };
  const [publisher, relay] = await Promise.all([startPublisher(), spawnRelay(settings)]);
  // The speech and the silence differ in their sample rate, as an inserted advertisement may, and make a part each.
  const feed = publishAudio(publisher, [Buffer.concat([inventMp3(5), SPEECH, inventMp3(20), SPEECH])]);
  const release = publisher.hold('/field-notes/episode-1.mp3');
  const id = await startListening(relay, feed);
  const job = () => relay.api('GET', `/api/jobs/${id}`);
  const other = await relay.runJob(publisher.publish(1, { slug: 'other', title: 'Other' }));
  expect([other.state, other.followUp, (await job()).state]).toEqual(['succeeded', undefined, 'running']);
  expect((await relay.request('POST', `/api/jobs/${other.id}/pause`)).status).toBe(409);

  release();
  await until(async () => (await job()).listening.heardSeconds > 0);
  // Stopped where it is, it can finish nothing more before the pause arrives.
  process.kill(listenerOf(relay)!, 'SIGSTOP');
  await relay.api('POST', `/api/jobs/${id}/pause`);
  await until(() => !listenerOf(relay));
  const downloads = publisher.timesAsked('/field-notes/episode-1.mp3');
  await relay.kill();
  await relay.start();
  const paused = await job();
  expect(paused).toMatchObject({ state: 'running', done: 0, listening: { paused: true, totalSeconds: 88 } });

  await relay.api('POST', `/api/jobs/${id}/resume`);
  await until(() => listenerOf(relay));
  await relay.kill();
  await relay.start();
  await until(() => listenerOf(relay));
  expect((await job()).listening.heardSeconds).toBeGreaterThanOrEqual(paused.listening.heardSeconds);
  const { added, episodes } = await relay.jobEnded(id);
  const { segments } = await relay.api('GET', `/api/episodes/${episodes[0].episodeId}/transcript`);
  const starts = segments
    .filter(({ text }: any) => text.startsWith('Salt water'))
    .map((each: any) => each.startSeconds);
  expect([added, starts]).toEqual([1, [expect.closeTo(14.8, 0), expect.closeTo(66.2, 0)]]);
  expect(publisher.timesAsked('/field-notes/episode-1.mp3')).toBe(downloads);

  // This download never ends, and one job waits for the other, which has the same episode in hand.
  publisher.files.set('/third/episode-1.mp3', (_, response) => {
    const drip = setInterval(() => response.write('x'), 500);
    response.on('close', () => clearInterval(drip));
  });
  const third = await startListening(relay, publishAudio(publisher, [null, null], 'third'));
  await until(() => publisher.timesAsked('/third/episode-1.mp3'));
  const { feedId } = await relay.api('GET', `/api/jobs/${third}`);
  const rival = await relay.api('POST', '/api/jobs', { feedId, listen: true, episodeKeys: ['episode-1'] });
  await until(async () => (await relay.api('GET', `/api/jobs/${rival.id}`)).state === 'running');
  await relay.api('POST', `/api/jobs/${rival.id}/cancel`);
  expect(await relay.jobEnded(rival.id)).toMatchObject({ state: 'cancelled', added: 0 });
  expect((await relay.api('GET', `/api/jobs/${third}`)).state).toBe('running');
  await relay.api('POST', `/api/jobs/${third}/pause`);
  await relay.api('POST', `/api/jobs/${third}/cancel`);
  expect(await relay.jobEnded(third)).toMatchObject({ state: 'cancelled', listening: { paused: false } });
});

test('each transcript that appears is taken, also for episodes that a release made and at addresses that look alike', async () => {
  const [publisher, relay] = await Promise.all([startPublisher(), openRelay()]);
  const { feedId } = await relay.runJob(publishAudio(publisher, [null, null]));
  for (const file of corpusFiles(relay.dataDir).filter((name) => name.endsWith('.metadata.json'))) {
    writeFileSync(file, readFileSync(file, 'utf8').replace('listed_transcripts', 'unknown_to_us'));
  }
  for (const number of [1, 2]) {
    publisher.publish([1, 2].map((each) => inventEpisode(each, each > number ? { lines: null } : {})));
    const feed = String(publisher.files.get('/field-notes/feed.xml')).replace(/episode-(\d)\.vtt/g, 'words?of=$1');
    publisher.files
      .set('/field-notes/feed.xml', feed)
      .set('/field-notes/words', publisher.files.get('/field-notes/episode-1.vtt')!);
    await relay.api('POST', `/api/feeds/${feedId}/check`);
    const [job] = await relay.list('/api/jobs');
    expect(await relay.jobEnded(job.id)).toMatchObject({
      added: 1,
      episodes: [{ title: inventEpisode(number).title }],
    });
  }
  expect((await relay.list('/api/episodes')).map(({ source }) => source)).toEqual(['transcript', 'transcript']);
});
