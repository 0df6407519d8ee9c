import { expect, test } from 'vitest';
import { checkServices } from '../../../server/operations/checkup/services.ts';
import { removeRecord } from '../../../server/platform/sync/records.ts';
import { recordCost } from '../../../server/understanding/budget/costs.ts';
import { writeAnswer } from '../../../server/understanding/models/answer.ts';
import { estimateCost } from '../../../server/understanding/models/estimate.ts';
import { currentPlan } from '../../../server/understanding/models/plan.ts';
import { refreshRetirements } from '../../../server/understanding/models/retirement-alerts.ts';
import {
  canSearchEmbeddings,
  searchEmbeddings,
  storeEmbeddings,
} from '../../../server/understanding/models/semantic.ts';
import { openRelay } from '../../support/in-process.ts';
import { sendJson } from '../../support/loopback.ts';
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
  const list = (url: string, key?: string) => api('POST', '/api/models/listings', { profileId: 'work', url, key });
  expect((await list(provider.url)).models).toContainEqual({ name: 'whisper-1', shutdownDate: '2027-02-26' });
  for (const changed of [other.url, `${provider.url}/elsewhere`])
    expect(await list(changed)).toEqual({ models: [], fault: 'the provider did not accept the API key' });
  expect([other, provider].map(({ requests }) => requests.pop()?.headers.authorization)).toEqual([
    undefined,
    undefined,
  ]);
  other.next.push((_, response) =>
    sendJson(response, { data: [{ id: API_KEY }, { id: 'two words' }, { id: 'models/own', shutdown_date: 'soon' }] }),
  );
  expect((await list(other.url, API_KEY)).models).toEqual([{ name: 'own', shutdownDate: null }]);
  other.requests.length = 0;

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

test('a retiring model is told of on its profile, by the doctor and in one event for each date', async () => {
  const provider = await startProvider();
  const { relay, api, synced } = await openRelay({ ...provider.settings, EARSHOT_SPEECH_MODEL: 'whisper-1' });
  const at = (kind: string, model: string) => ({ provider: kind, url: `${provider.url}/${kind}`, model });
  const flash = at('gemini', 'gemini-2.5-flash');
  await api('PUT', '/api/models/profiles/g', { name: 'G', chat: flash, speech: flash });
  const { profiles } = await api('PUT', '/api/models/profiles/own', { name: 'Own', speech: at('other', 'whisper-1') });
  expect(profiles.map(({ retirements }: any) => retirements)).toEqual([
    [{ model: 'whisper-1', tasks: ['speech'], date: '2027-02-26', successor: 'gpt-transcribe' }],
    [{ model: 'gemini-2.5-flash', tasks: ['chat', 'speech'], date: '2026-12-01', successor: 'gemini-3.5-flash-lite' }],
    [],
  ]);
  expect(provider.requests).toEqual([]);

  provider.shutdownDates = { 'whisper-1': '2099-03-01', 'gpt-6-luna': '2020-01-02' };
  expect((await checkServices(relay.settings, false)).find(({ name }) => name === 'Models')).toMatchObject({
    level: 'warning',
    detail: expect.stringMatching(
      /^gpt-6-luna was retired on 2 January 2020.\nwhisper-1 retires on 1 March 2099.\ngemini/,
    ),
    fix:
      'Set EARSHOT_CHAT_MODEL to another model. Set EARSHOT_SPEECH_MODEL to gpt-transcribe. ' +
      'In the profile “G”, replace gemini-2.5-flash with gemini-3.5-flash-lite.',
  });

  await refreshRetirements(relay);
  const events = await synced('events');
  expect(events.map(({ title }) => String(title).replace(/^The model (\S+) .* on/, '$1')).sort()).toEqual([
    'gemini-2.5-flash 1 December 2026',
    'gpt-6-luna 2 January 2020',
    'whisper-1 1 March 2099',
    'whisper-1 26 February 2027',
  ]);
  expect(events[0]).toMatchObject({ severity: 'warning', link: '/settings/models' });
  relay.db.exec('DELETE FROM events');
  for (const { id } of events) removeRecord(relay, 'events', id);
  await refreshRetirements(relay);
  expect(await synced('events')).toEqual([]);
});

test.each([
  ['openai', 0.0015 + 0.0045 / 60 + 0.0001],
  ['gemini', 0.000576 / 60 + (6 * 0.3 + 5 * 2.5 + 2 * 0.15) / 1e6],
] as const)('a check of %s makes real calls only when asked, each time, and records their cost', async (kind, usd) => {
  const provider = await startProvider(kind);
  const { relay, api } = await openRelay(provider.settings);
  const check = (body?: object) => api('POST', '/api/models/profiles/settings/check', body);
  const faults = ({ checks }: any) => checks.map(({ fault }: any) => fault);
  expect([(await check()).costUsd, provider.billed]).toEqual([0, []]);
  const real = await check({ call: true });
  expect([faults(real), provider.refused, provider.billed.length]).toEqual([[null, null, null], [], 3]);
  expect(real.costUsd).toBeCloseTo(usd, 8);
  expect((await api('GET', '/api/budget')).spentUsd).toBeCloseTo(usd, 7);

  provider.reply = () => 'Hello there';
  expect(faults(await check({ call: true }))).toEqual([expect.stringContaining('not in the shape'), null, null]);
  expect(provider.billed).toHaveLength(6);
  recordCost(relay, { id: 'the rest', at: new Date().toISOString(), usd: 1, jobId: null, feedId: null });
  expect(faults(await check({ call: true }))).toEqual(Array(3).fill("today's budget is spent, so no call was made"));
  expect(provider.billed).toHaveLength(6);
});

test('settings alone make a profile, and can fix the choice', async () => {
  const settings = {
    EARSHOT_MODEL_PROVIDER: 'openai',
    EARSHOT_MODEL_KEY: API_KEY,
    EARSHOT_SPEECH_URL: 'http://localhost:9/v1',
    EARSHOT_EMBEDDING_MODEL: 'none',
  };
  expect(currentPlan((await openRelay(settings)).relay)).toMatchObject({
    chat: { url: 'https://api.openai.com/v1', model: 'gpt-6-luna', key: API_KEY },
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
  // A table that was edited before the newer models had a price gains theirs, until it is edited again.
  const edited = [{ model: 'gpt-6-luna', inputPerMillion: 9, outputPerMillion: 9, perMinute: 0 }];
  relay.db.run("INSERT INTO kept (name, value) VALUES ('model-prices', ?)", JSON.stringify(edited));
  expect((await api('GET', '/api/models')).prices).toMatchObject([
    ...edited,
    { model: 'gpt-transcribe' },
    { model: 'gemini-3.5-flash-lite' },
  ]);
  const { prices } = await api('PUT', '/api/models/prices', { prices: [{ model: 'hear-2', perMinute: 0.01 }] });
  expect(prices).toHaveLength(1);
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
