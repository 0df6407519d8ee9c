import { expect, test } from 'vitest';
import { writeAnswer } from '../../../server/understanding/models/answer.ts';
import { estimateCost } from '../../../server/understanding/models/estimate.ts';
import { currentPlan } from '../../../server/understanding/models/plan.ts';
import {
  canSearchEmbeddings,
  searchEmbeddings,
  storeEmbeddings,
} from '../../../server/understanding/models/semantic.ts';
import { openRelay } from '../../support/in-process.ts';
import { inventMp3 } from '../../support/mp3.ts';
import { API_KEY, startProvider } from '../../support/provider.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { understood, vttOf } from '../analysis/understood.ts';

const HOUR = { durationSeconds: 3600, audioUrl: 'audio', transcriptUrls: [] };

test('a profile keeps its key to itself and to its own address', async () => {
  const provider = await startProvider();
  const { relay, api, request } = await openRelay();
  const chat = { provider: 'openai', url: `${provider.url}/`, model: 'gpt-4o-mini' };
  const put = (profile: object) => api('PUT', '/api/models/profiles/work', { name: 'Work', ...profile });
  const faults = async () =>
    (await api('POST', '/api/models/profiles/work/check')).checks.map(({ fault }: any) => fault);

  expect(JSON.stringify(await put({ chat: { ...chat, key: API_KEY } }))).not.toContain(API_KEY);
  expect(currentPlan(relay)).toBeNull();
  await api('PUT', '/api/models/active', { id: 'work' });
  await put({ chat, speech: { ...chat, model: 'whisper-9' } });
  expect(await faults()).toEqual([null, 'the server does not list “whisper-9”']);

  const other = await startProvider();
  await put({ chat: { ...chat, url: other.url } });
  expect(await faults()).toEqual(['the provider did not accept the API key']);
  expect(other.requests[0]?.headers.authorization).toBeUndefined();

  const bad = [
    {},
    { chat: { ...chat, url: 'ftp://x' } },
    { chat: { ...chat, key: 'two\nlines' } },
    { chat: { ...chat, model: 'a"\r\nb' } },
  ];
  for (const profile of bad)
    expect((await request('PUT', '/api/models/profiles/work', { name: 'Work', ...profile })).status).toBe(400);
  expect((await request('PUT', '/api/models/profiles/twin', { name: 'work', chat })).status).toBe(409);
  expect(await api('DELETE', '/api/models/profiles/work')).toMatchObject({ profiles: [], activeId: null });
});

test('settings alone make a profile, and can fix the choice', async () => {
  const settings = {
    EARSHOT_MODEL_PROVIDER: 'openai',
    EARSHOT_MODEL_KEY: API_KEY,
    EARSHOT_SPEECH_URL: 'http://localhost:9/v1',
    EARSHOT_EMBEDDING_MODEL: 'none',
  };
  expect(currentPlan((await openRelay(settings)).relay)).toMatchObject({
    chat: { url: 'https://api.openai.com/v1', model: 'gpt-4o-mini', key: API_KEY },
    speech: { provider: 'other', model: 'whisper-1', key: undefined },
    embeddings: null,
  });
  const fixed = await openRelay({ ...settings, EARSHOT_MODEL_PROFILE: 'none' });
  expect(currentPlan(fixed.relay)).toBeNull();
  expect((await fixed.request('PUT', '/api/models/active', { id: 'settings' })).status).toBe(409);
});

test('estimates follow the price table, and an unknown price is not free', async () => {
  const { relay, api, request } = await openRelay({
    EARSHOT_MODEL_URL: 'https://models.example/v1',
    EARSHOT_SPEECH_MODEL: 'hear-2',
  });
  expect(estimateCost(relay, [HOUR])).toBeNull();
  expect((await api('GET', '/api/models')).unpriced).toEqual(['hear-2']);
  await api('PUT', '/api/models/prices', { prices: [{ model: 'hear-2', perMinute: 0.01 }] });
  expect(estimateCost(relay, [HOUR, HOUR, { ...HOUR, transcriptUrls: ['given'] }])).toBeCloseTo(1.2);
  expect((await request('PUT', '/api/models/prices', { prices: [{ model: 'hear-2', perMinute: -1 }] })).status).toBe(
    400,
  );
  expect((await api('PUT', '/api/models/prices', { prices: null })).unpriced).toEqual(['hear-2']);
});

test.each(['openai', 'gemini'] as const)(
  'embeddings from %s find an episode by words that it never uses',
  async (kind) => {
    const provider = await startProvider(kind);
    const { relay } = await openRelay({ ...provider.settings, EARSHOT_CHAT_MODEL: 'none' });
    expect(await searchEmbeddings(relay, 'apiary', 3)).toEqual([]);
    for (const { guid, title, lines } of [1, 3, 4].map((number) => inventEpisode(number))) {
      const { embeddings } = await understood(
        { title },
        { plan: currentPlan(relay), transcript: vttOf(lines!.map(([, text]) => text!)) },
      );
      storeEmbeddings(relay, guid, embeddings);
    }
    expect(canSearchEmbeddings(relay)).toBe(true);
    const hits = await searchEmbeddings(relay, 'apiary hives', 3);
    expect(hits).toEqual(
      Array.from({ length: 3 }, () =>
        expect.objectContaining({ episodeId: 'episode-3', text: expect.stringContaining('beekeeping') }),
      ),
    );
    await searchEmbeddings(relay, 'apiary hives', 3);
    expect(provider.billed).toHaveLength(4);
  },
);

test('an answer keeps only the sentences that cite a given quote, and is not bought over budget', async () => {
  const quotes = ['a', 'b', 'c'].map((id) => ({ id, text: `Quote ${id}.`, speaker: null }));
  expect(await writeAnswer((await openRelay()).relay, 'Why?', quotes)).toBeNull();
  const provider = await startProvider();
  provider.reply = () => ({
    sentences: [
      { text: 'Tides turn [9].', quotes: [3, 1] },
      { text: 'Made up.', quotes: [7] },
      { text: 'Twice a day.', quotes: [1] },
    ],
  });
  const { relay } = await openRelay(provider.settings);
  expect(await writeAnswer(relay, 'Why?', quotes)).toEqual({
    text: 'Tides turn. [1][2] Twice a day. [2]',
    citations: ['c', 'a'],
  });
  const broke = await openRelay({ ...provider.settings, EARSHOT_DAILY_BUDGET_USD: '0' });
  await expect(writeAnswer(broke.relay, 'Why?', quotes)).rejects.toMatchObject({ code: 'over-budget' });
});

test('a job upgrades a show-notes episode once there is a model, and a crash in it pays nothing twice', async () => {
  const [publisher, provider, relay] = [await startPublisher(), await startProvider(), await spawnRelay()];
  const feed = publisher.publish([inventEpisode(1, { lines: null })]);
  publisher.files.set('/field-notes/episode-1.mp3', inventMp3(120));
  await relay.runJob(feed);
  const episode = async () => (await relay.synced('episodes'))[0];
  expect(await episode()).toMatchObject({ source: 'show-notes' });

  const endpoint = (model: string) => ({ provider: 'openai', url: provider.url, key: API_KEY, model });
  await relay.api('PUT', '/api/models/profiles/p', {
    name: 'P',
    chat: endpoint('gpt-4o-mini'),
    speech: endpoint('whisper-1'),
    embeddings: endpoint('text-embedding-3-small'),
  });
  await relay.api('PUT', '/api/models/active', { id: 'p' });
  const atEmbeddings = new Promise((resolve) => provider.next.push(null, null, resolve));
  const { id } = await relay.api('POST', '/api/jobs', { input: feed, redo: true });
  await atEmbeddings;
  await relay.kill();
  await relay.start();

  const job = await relay.jobEnded(id);
  expect(job).toMatchObject({ state: 'succeeded', costUsd: expect.closeTo(2 * 0.006 + 0.0021 + 0.0001, 6) });
  expect(provider.billed).toEqual(['audio/transcriptions', 'chat/completions', 'embeddings']);
  expect(await episode()).toMatchObject({ source: 'speech-to-text', summary: { text: 'A summary by the model.' } });
  expect(JSON.stringify([await relay.api('GET', '/api/sync'), relay.logs()])).not.toContain(API_KEY);
});
