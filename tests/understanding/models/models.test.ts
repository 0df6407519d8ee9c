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
      model: 'gpt-4o-mini',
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
    expect(spent()).toBeCloseTo(0.01 * 0.15 + 0.001 * 0.6, 8);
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
    expect(await run()).toMatchObject({ model: 'gpt-4o-mini', notice: null });
  });

  test.each([
    ['a refusal', [replying({ content: null, refusal: 'No.' })], /declined/, 0.15],
    ['a reply that is cut off', [replying({ content: '{"summ' }, 'length')], /cut off/, 0.15],
    ['a reply in another shape', [replying({ content: '{"summary": 7}' })], /not in the shape/, 0.15],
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
    expect(await running).toMatchObject({ model: 'gpt-4o-mini' });
  });
});

describe('speech-to-text', () => {
  const offBy = ({ text, startSeconds }: { text: string; startSeconds: number | null }) =>
    Math.abs(Number(/\d+/.exec(text)![0]) - startSeconds!);

  test('splits audio over 25 MB, offsets its times, and after a failure pays only for what is left', async () => {
    const { provider, run, spent } = await setUp(SPEECH_ONLY);
    const { audioUrl, publisher } = await publishedAudio(Buffer.concat([id3Tag(Buffer.alloc(5000)), inventMp3(1740)]));
    provider.next.push(null, failing(400));
    expect(await run({ audioUrl })).toMatchObject({
      source: 'show-notes',
      notice: expect.stringMatching(/^Speech-to-text failed/),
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

  test.each([
    ['gemini', 'gemini-2.5-flash'],
    ['openai', 'gpt-4o-transcribe'],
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
