import type { ServerResponse } from 'node:http';
import { afterEach, describe, expect, test, vi } from 'vitest';
import type { FeedEpisode } from '../../../server/understanding/feed.ts';
import { paidCalls } from '../../../server/understanding/models/paid-calls.ts';
import { currentPlan } from '../../../server/understanding/models/plan.ts';
import { openRelay } from '../../support/in-process.ts';
import { sendJson, until } from '../../support/loopback.ts';
import { id3Tag, inventMp3 } from '../../support/mp3.ts';
import { API_KEY, startProvider } from '../../support/provider.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import type { Environment } from '../../support/relay.ts';
import { pointedAt, quoted, understood, vttOf } from '../analysis/understood.ts';

const { title, description, lines } = inventEpisode(1);
const TALK = vttOf(lines!.map(([who, text]) => `<v ${who}>${text}`));
const CHAT_ONLY = { EARSHOT_SPEECH_MODEL: 'none', EARSHOT_EMBEDDING_MODEL: 'none' };
const SPEECH_ONLY = { EARSHOT_CHAT_MODEL: 'none', EARSHOT_EMBEDDING_MODEL: 'none' };

async function setUp(settings: Environment, kind?: Parameters<typeof startProvider>[0]) {
  const provider = await startProvider(kind);
  const { relay, api } = await openRelay({ ...provider.settings, ...settings });
  const [abort, waits] = [new AbortController(), [] as boolean[]];
  const paid = paidCalls(relay, {
    jobId: null,
    feedId: null,
    signal: abort.signal,
    onWait: (waiting) => waits.push(waiting),
  });
  const run = (episode: Partial<FeedEpisode> = {}, transcript = episode.audioUrl ? undefined : TALK) =>
    understood(
      { title, description, ...episode },
      { plan: currentPlan(relay), paid, signal: abort.signal, transcript },
    );
  const spent = () => relay.db.get<{ usd: number | null }>('SELECT sum(usd) AS usd FROM spending')?.usd;
  return { provider, relay, api, run, abort, waits, spent };
}

async function publishedAudio(bytes: Buffer) {
  const publisher = await startPublisher();
  publisher.files.set('/one', bytes);
  return { audioUrl: `${publisher.url}/one`, publisher };
}

const failing =
  (status: number, body: unknown = {}) =>
  (_: unknown, response: ServerResponse) =>
    sendJson(response, body, status, { 'retry-after': '0' });
const replying = (message: object, finish_reason = 'stop') =>
  failing(200, { choices: [{ message, finish_reason }], usage: { prompt_tokens: 1e6, completion_tokens: 0 } });

/** Gemini's 429, which its OpenAI-compatible endpoint wraps in an array. */
const overQuota = (per: 'Minute' | 'Day', retryDelay: string, wrapped = true) => {
  const details = [
    {
      '@type': 'type.googleapis.com/google.rpc.QuotaFailure',
      violations: [{ quotaId: `GenerateRequestsPer${per}PerProjectPerModel-FreeTier` }],
    },
    { '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay },
  ];
  const body = { error: { code: 429, status: 'RESOURCE_EXHAUSTED', details } };
  return (_: unknown, response: ServerResponse) => sendJson(response, wrapped ? [body] : body, 429);
};

/** Waits of half a minute to two minutes are noted here and skipped. */
const longWaits = vi.hoisted(() => [] as number[]);
vi.mock('node:timers/promises', async (original) => {
  const timers = await original<typeof import('node:timers/promises')>();
  const setTimeout = (ms: number, ...rest: any[]) =>
    ms > 30_000 && ms <= 120_000 ? Promise.resolve(longWaits.push(ms)) : timers.setTimeout(ms, ...rest);
  return { ...timers, setTimeout };
});

afterEach(() => vi.unstubAllEnvs());

describe('a chat model', () => {
  test('is believed only where the transcript bears it out, and is paid once', async () => {
    const { provider, run, spent } = await setUp(CHAT_ONLY);
    provider.reply = () => ({
      summary: 'Tides pay\nslowly.',
      bullets: ['Start small.'],
      topics: ['Maintenance costs', 'maintenance cost', '?'],
      people: [
        { name: 'Nora Lindqvist', role: 'guest' },
        { name: 'Made Up', role: 'guest' },
      ],
      organisations: ['Invented Inc'],
      insights: [
        { text: 'Invented.', quote: 'Tidal energy is always cheaper than wind.' },
        { text: 'Towns move first.', quote: 'Nora Lindqvist: small towns adopt tidal energy, sooner than cities' },
        { text: 'Two speakers.', quote: 'can settle the question. That surprises me.' },
        { text: 'Half true.', quote: 'Good measurement is the key ... and it is always free of charge' },
        { text: 'Elided.', quote: 'Good measurement is the key … when they cannot see progress' },
      ],
    });
    const result = await run();
    expect(result).toMatchObject({
      model: 'gpt-6-luna',
      notice: null,
      summary: { text: 'Tides pay slowly.' },
      organisations: [],
    });
    expect(result.insights[0]).toMatchObject({
      text: 'Towns move first.',
      grounded: true,
      quotes: [{ text: 'Small towns adopt tidal energy sooner than cities', startSeconds: 40 }],
    });
    expect(result.insights[1]?.quotes.map(({ text }) => text)).toEqual([
      'Good measurement is the key',
      'when they cannot see progress.',
    ]);
    expect(result.insights.filter(({ grounded }) => !grounded).map(({ text }) => text)).toEqual([
      'Invented.',
      'Two speakers.',
      'Half true.',
    ]);
    expect(result.insights.filter(({ grounded }) => grounded)).toHaveLength(5);
    expect(pointedAt(result)).toEqual(quoted(result));
    expect(result.people.map(({ name }) => name)).toEqual(['Nora Lindqvist', 'Maya Brennan']);
    expect(result.topics.filter(({ id }) => id.includes('maintenance'))).toEqual([
      { id: 'topic:maintenance-cost', label: 'Maintenance costs' },
    ]);

    expect(await run()).toEqual(result);
    expect(provider.billed).toEqual(['chat/completions']);
    expect(spent()).toBeCloseTo(0.01 * 0.1 + 0.001 * 0.5, 8);
    expect(JSON.parse(String(provider.requests[0]?.body))).toMatchObject({ reasoning_effort: 'none' });
  });

  test('cannot ground an episode that has only notes', async () => {
    const { provider, run } = await setUp(CHAT_ONLY);
    const insights = [{ text: 'Funding matters.', quote: description }];
    provider.reply = () =>
      `<think>{hm}</think>\`\`\`json\n${JSON.stringify({ summary: 'S.', bullets: [], topics: [], people: [], organisations: [], insights })}\n\`\`\``;
    expect((await run({ audioUrl: 'unused' })).insights).toMatchObject([
      { text: 'Funding matters.', grounded: false, quotes: [] },
    ]);
  });

  test("reads a long episode in parts that fit Ollama's context, for free", async () => {
    const { provider, run, spent } = await setUp({ EARSHOT_DAILY_BUDGET_USD: '0' }, 'ollama');
    const long = Array.from(
      { length: 500 },
      (_, index) => `Turbine number ${index} needs new bearings whenever the winter storms are over.`,
    );
    const result = await run({}, vttOf(long));
    expect(provider.refused).toEqual([]);
    expect(result).toMatchObject({
      notice: null,
      summary: { text: 'A summary of all the parts.' },
      embeddings: { model: 'nomic-embed-text' },
    });
    const sent = provider.requests
      .filter(({ url }) => url.pathname.includes('chat'))
      .map(({ body }) => body.toString());
    expect(long.filter((line) => !sent.some((body) => body.includes(line)))).toEqual([]);
    expect(spent()).toBeNull();
  });

  test('is asked again after a rate limit or an error', async () => {
    const { provider, run } = await setUp(CHAT_ONLY);
    provider.next.push(failing(429), failing(503));
    expect(await run()).toMatchObject({ model: 'gpt-6-luna', notice: null });
  });

  test('waits as long as Gemini says in its body, but not for an hour or for a daily quota', async () => {
    const { provider, run } = await setUp(CHAT_ONLY, 'gemini');
    provider.next.push(overQuota('Day', '35s'), overQuota('Minute', '3599s'));
    expect((await run()).notice).toContain('daily quota for gemini-3.5-flash-lite is used up');
    expect((await run()).notice).toContain('is limiting requests, and asks for a wait of 1 h');
    provider.next.push(overQuota('Minute', '60s'), overQuota('Minute', '41.5s', false));
    expect(await run()).toMatchObject({ model: 'gemini-3.5-flash-lite', notice: null });
    expect([longWaits, provider.requests.length]).toEqual([[61_000, 42_500], 5]);
  });

  test.each([
    [['json_object'], ['json_schema', 'json_object']],
    [[], ['json_schema', 'json_object', undefined]],
  ])('on a server that takes only the formats %j gets the schema in its prompt', async (formats, tried) => {
    const { provider, run } = await setUp({ ...CHAT_ONLY, EARSHOT_CHAT_CONTEXT: '4096' }, 'ollama');
    provider.formats = formats;
    expect(await run()).toMatchObject({ notice: null, summary: { text: 'A summary by the model.' } });
    await run();
    const sent = provider.requests.map(({ body }) => JSON.parse(String(body)));
    expect(sent.map((body) => body.response_format?.type)).toEqual(tried);
    expect(sent.at(-1).messages[0].content).toContain('"required":["summary","bullets"');
  });

  test.each([
    ['a refusal', [replying({ content: null, refusal: 'No.' })], /declined/, 0.1],
    ['a reply that is cut off', [replying({ content: '{"summ' }, 'length')], /cut off/, 0.1],
    ['a reply in another shape', [replying({ content: '{"summary": 7}' })], /not in the shape/, 0.1],
    [
      'a wrong key',
      [failing(401, { error: { message: `Incorrect key ${API_KEY}` } })],
      /did not accept the API key/,
      null,
    ],
    ['no credit', [failing(429, { error: { code: 'insufficient_quota' } })], /no credit/, null],
    ['lasting errors', Array.from({ length: 4 }, () => failing(500)), /had an error \(500\)/, null],
  ])('falls back on %s, and says so', async (_, replies, cause, usd) => {
    const { provider, run, spent } = await setUp(CHAT_ONLY);
    provider.next.push(...replies);
    const result = await run();
    expect(result).toMatchObject({ model: null, notice: expect.stringMatching(cause) });
    expect(result.notice).not.toContain(API_KEY);
    expect(result.insights.filter(({ grounded }) => grounded).length).toBeGreaterThanOrEqual(5);
    expect([provider.requests.length, spent()]).toEqual([replies.length, usd]);

    // A redo asks again, and its good reply is the one that is kept.
    for (const redo of [await run(), await run()]) expect(redo).toMatchObject({ model: 'gpt-6-luna', notice: null });
    expect(provider.billed).toHaveLength(1);
    expect(spent()).toBeCloseTo((usd ?? 0) + 0.0015, 8);
  });

  test('falls back when it never answers', async () => {
    const { provider, run } = await setUp({ ...CHAT_ONLY, EARSHOT_MODEL_TIMEOUT_SECONDS: '0.1' });
    provider.next.push(
      () => {},
      () => {},
    );
    expect((await run()).notice).toMatch(/did not answer within 0.1 s/);
  });

  test('is not fallen back from when the job is cancelled', async () => {
    const { provider, run, abort } = await setUp(CHAT_ONLY);
    provider.next.push(() => abort.abort(new Error('Cancelled')));
    await expect(run()).rejects.toThrow('Cancelled');
  });

  test('waits at the budget before the call, and goes on when allowed', async () => {
    const { provider, run, api, waits } = await setUp({ ...CHAT_ONLY, EARSHOT_DAILY_BUDGET_USD: '0' });
    const running = run();
    await until(() => waits.length > 0);
    expect(provider.requests).toEqual([]);
    await api('POST', '/api/budget/go-on');
    expect(await running).toMatchObject({ model: 'gpt-6-luna' });
  });
});

describe('speech-to-text', () => {
  const offBy = ({ text, startSeconds }: { text: string; startSeconds: number | null }) =>
    Math.abs(Number(/\d+/.exec(text)![0]) - startSeconds!);

  test('splits audio over 25 MB, offsets its times, and after a failure pays only for what is left', async () => {
    const { provider, run, spent } = await setUp({ ...SPEECH_ONLY, EARSHOT_SPEECH_MODEL: 'whisper-1' });
    const { audioUrl, publisher } = await publishedAudio(Buffer.concat([id3Tag(Buffer.alloc(5000)), inventMp3(1740)]));
    provider.next.push(null, failing(400));
    expect(await run({ audioUrl })).toMatchObject({
      source: 'speech-to-text',
      notice: 'The transcript lacks 10:00–20:00: the provider refused the request (400).',
    });

    const result = await run({ audioUrl });
    expect(result).toMatchObject({ source: 'speech-to-text', notice: null });
    expect(result.segments).toHaveLength(174);
    expect(Math.max(...result.segments.map(offBy))).toBeLessThan(0.6);
    expect([provider.billed.length, provider.refused]).toEqual([3, []]);
    expect(spent()).toBeCloseTo(29 * 0.006, 4);

    publisher.files.set('/one', inventMp3(60, 5000));
    expect((await run({ audioUrl })).segments).toEqual(result.segments);
    expect(provider.billed).toHaveLength(3);
  });

  test('keeps the rest when minutes are refused, counts their cost, and a redo asks only for them', async () => {
    const { provider, run, spent } = await setUp(SPEECH_ONLY, 'gemini');
    const { audioUrl } = await publishedAudio(inventMp3(390));
    const minutes = ({ segments }: Awaited<ReturnType<typeof run>>) =>
      segments.map(({ startSeconds }) => Math.round(startSeconds! / 60));
    const refusal = replying({ content: null }, 'content_filter: RECITATION');
    provider.next.push(null, refusal, refusal, refusal, null, refusal);
    const first = await run({ audioUrl });
    expect(minutes(first)).toEqual([0, 4, 6]);
    expect(first.notice).toBe('The transcript lacks 1:00–4:00 and 5:00–6:00: gemini-3.5-flash-lite declined.');

    // Once the quota is gone nothing more is asked, and what was paid for before still counts.
    const before = spent()!;
    provider.next.push(refusal, overQuota('Day', '5s'));
    const second = await run({ audioUrl });
    expect([minutes(second), provider.requests.length]).toEqual([[0, 4, 6], 9]);
    expect(second.notice).toMatch(/1:00–2:00: .* declined\. .* 2:00–4:00 and 5:00–6:00: .* daily quota/);
    expect(spent()! - before).toBeCloseTo(0.000576, 5);

    const third = await run({ audioUrl });
    expect([minutes(third), third.notice, provider.billed.length]).toEqual([[0, 1, 2, 3, 4, 5, 6], null, 7]);
  });

  test('stops asking after three errors in a row, and with nothing heard falls back to the notes', async () => {
    const { provider, run } = await setUp(SPEECH_ONLY);
    provider.next.push(failing(400), failing(400), failing(400));
    expect(await run({ audioUrl: (await publishedAudio(inventMp3(300))).audioUrl })).toMatchObject({
      source: 'show-notes',
      notice: expect.stringContaining('Speech-to-text failed: the provider refused the request (400).'),
    });
    expect(provider.requests).toHaveLength(3);
  });

  test.each([
    ['gemini', 'gemini-3.5-flash-lite'],
    ['openai', 'gpt-transcribe'],
    ['ollama', 'whisper-1'],
  ] as const)('with no times from %s, each minute is a segment', async (kind, model) => {
    const { provider, run } = await setUp({ ...SPEECH_ONLY, EARSHOT_SPEECH_MODEL: model }, kind);
    const { segments } = await run({ audioUrl: (await publishedAudio(inventMp3(150))).audioUrl });
    expect(segments.map(({ startSeconds }) => Math.round(startSeconds!))).toEqual([0, 60, 120]);
    expect(Math.max(...segments.map(offBy))).toBeLessThan(0.6);
    expect(provider.refused).toEqual([]);
  });

  test('with no ffmpeg a small M4A goes whole, and other audio says what is missing', async () => {
    vi.stubEnv('PATH', '/nowhere');
    const { run } = await setUp(SPEECH_ONLY);
    const m4a = (size: number) => Buffer.concat([Buffer.from('\0\0\0\x20ftypM4A '), Buffer.alloc(size)]);
    const resultOf = async (bytes: Buffer) => run({ audioUrl: (await publishedAudio(bytes)).audioUrl });
    expect(await resultOf(m4a(1000))).toMatchObject({ source: 'speech-to-text' });
    expect(await resultOf(m4a(25 * 2 ** 20))).toMatchObject({
      source: 'show-notes',
      notice: expect.stringContaining('needs ffmpeg'),
    });
    expect((await resultOf(Buffer.from('<html>Gone</html>'))).notice).toContain('no audio in a known format');
  });
});
