// An OpenAI-compatible provider on loopback. It refuses what the real ones refuse, and has each one's habits.
import type { ServerResponse } from 'node:http';
import { sendJson, serve, type Received } from './loopback.ts';
import { placeOf } from './mp3.ts';

export const API_KEY = 'sk-made-up-key-for-tests';
const MAX_UPLOAD = 26_214_400;
const MAX_GEMINI_REQUEST = 20_000_000;
const OLLAMA_CONTEXT = 4096;
const MODELS = [
  'gpt-6-luna',
  'gpt-transcribe',
  'gemini-3.5-flash-lite',
  'gpt-4o-mini',
  'whisper-1',
  'gpt-4o-transcribe',
  'text-embedding-3-small',
  'gemini-2.5-flash',
  'gemini-embedding-001',
  'llama3.1',
  'nomic-embed-text',
];
/** Words that the stand-in's embeddings take to mean the same. */
const SYNONYMS: Record<string, string> = { apiary: 'beekeeping', hives: 'beekeeping', sleeper: 'trains' };

class Refusal extends Error {
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

function need(condition: unknown, message: string, status?: number): asserts condition {
  if (!condition) throw new Refusal(message, status);
}

const tokensIn = (text: string) => Math.ceil(text.length / 4);

function needStrict(schema: any) {
  if (schema.type === 'array') needStrict(schema.items);
  if (schema.type !== 'object') return;
  need(schema.additionalProperties === false, 'additionalProperties must be false');
  need(
    Object.keys(schema.properties).every((name) => schema.required?.includes(name)),
    'every property must be required',
  );
  Object.values(schema.properties).forEach(needStrict);
}

function vectorOf(text: string) {
  const vector = Array.from({ length: 768 }, () => 0);
  for (const word of text.toLowerCase().match(/\w{5,}/g) ?? []) {
    vector[Buffer.from(SYNONYMS[word] ?? word).reduce((hash, byte) => (hash * 31 + byte) % 509, 7)]! += 0.1;
  }
  return vector;
}

function silenceIn(wav: Buffer) {
  const isWhole = wav.readUInt32LE(4) === wav.length - 8 && wav.readUInt32LE(40) === wav.length - 44;
  need(isWhole && /^WAVEfmt .{20}data/s.test(wav.toString('latin1', 8, 40)), 'the audio could not be decoded');
  const duration = wav.readUInt32LE(40) / wav.readUInt32LE(28);
  need(duration >= 0.1, 'the audio is too short');
  return { text: '', duration, language: 'english', segments: [] };
}

/** What is "said" in a clip: a sentence every ten seconds that names its moment in the whole recording. */
function speechIn(clip: Buffer) {
  if (clip.toString('latin1', 0, 4) === 'RIFF') return silenceIn(clip);
  const place = placeOf(clip) ?? (/^.{4}ftyp/s.test(clip.toString('latin1', 0, 8)) ? { from: 0, seconds: 30 } : null);
  need(place, 'the audio could not be decoded');
  const segments = Array.from({ length: Math.ceil(place.seconds / 10 - 0.01) }, (_, id) => ({
    id,
    start: id * 10,
    end: Math.min(place.seconds, id * 10 + 10),
    text: ` Tidal turbines need careful maintenance at second ${Math.round(place.from + id * 10)} of the recording.`,
    avg_logprob: -0.2,
    no_speech_prob: 0.01,
  }));
  return { text: segments.map(({ text }) => text).join(''), duration: place.seconds, language: 'english', segments };
}

function usualReply(name: string, text: string): unknown {
  const overview = {
    summary: name === 'overview' ? 'A summary of all the parts.' : 'A summary by the model.',
    bullets: ['A main point.'],
  };
  if (name === 'answer') return { sentences: [{ text: 'The quotes agree.', quotes: [1] }] };
  if (name === 'overview') return overview;
  if (name === 'check') return { word: text };
  const quote =
    text
      .split(/(?<=[.?!])\s|\n/)
      .slice(3)
      .find((sentence) => sentence.length > 60) ?? '';
  return {
    ...overview,
    topics: ['public funding'],
    people: [],
    organisations: [],
    insights: [{ text: `In short: ${quote}`, quote }],
  };
}

type Override = (request: Received, response: ServerResponse) => unknown;

export async function startProvider(kind: 'openai' | 'gemini' | 'ollama' = 'openai') {
  const stand = {
    /** What the chat model writes for a schema's name. A string is sent as it is. */
    reply: usualReply,
    /** The types of `response_format` that it takes. */
    formats: ['json_schema', 'json_object'],
    /** The `shutdown_date` of models in OpenAI's list. */
    shutdownDates: { 'gpt-4o-mini': '2027-01-14', 'whisper-1': '2027-02-26' } as Record<string, string>,
    /** Each answers one coming request in place of the provider. A null lets its request through. */
    next: [] as (Override | null)[],
    /** The requests that broke one of the provider's rules. */
    refused: [] as string[],
    /** The route of each request that was answered, and so billed. */
    billed: [] as string[],
  };

  function chat(body: any, size: number) {
    const parts = body.messages.flatMap((message: any) => message.content);
    const audio = parts.find((part: any) => part.type === 'input_audio')?.input_audio;
    const prompt = tokensIn(parts.filter((part: unknown) => typeof part === 'string').join(''));
    need(
      !audio || (kind === 'gemini' && size <= MAX_GEMINI_REQUEST && /^(mp3|wav)$/.test(audio.format)),
      'this audio is not taken',
    );
    need(kind !== 'openai' || body.max_tokens === undefined, 'use max_completion_tokens');
    const reasons = body.model === 'gpt-6-luna';
    need(reasons || body.reasoning_effort === undefined || kind !== 'openai', 'this model takes no reasoning_effort');
    need(!reasons || body.reasoning_effort === 'none' || body.temperature === undefined, 'temperature is not taken');
    const format = body.response_format?.type;
    need(!format || stand.formats.includes(format), 'This response_format type is unavailable');
    need(format !== 'json_object' || /json/i.test(parts.join('')), 'JSON mode needs the word JSON in a message');
    // The real one drops the start of the prompt and says nothing.
    need(
      kind !== 'ollama' || prompt + (body.max_tokens ?? Infinity) <= OLLAMA_CONTEXT,
      'the prompt and reply exceed the context',
    );
    const { name, schema, strict } = body.response_format?.json_schema ?? {};
    if (format === 'json_schema') {
      need(
        /^[\w-]{1,64}$/.test(name) && strict && schema.type === 'object',
        'the response format is not a strict object',
      );
      needStrict(schema);
    }
    const reply = audio
      ? speechIn(Buffer.from(audio.data, 'base64')).text
      : stand.reply(name, body.messages.at(-1).content);
    const message = {
      role: 'assistant',
      content: typeof reply === 'string' ? reply : JSON.stringify(reply),
      refusal: null,
    };
    const usage = { prompt_tokens: 10_000, completion_tokens: 1000, total_tokens: 11_000 };
    return { choices: [{ index: 0, message, finish_reason: 'stop' }], ...(kind !== 'gemini' && { usage }) };
  }

  function embeddings(body: any) {
    const input: string[] = [body.input].flat();
    const sizes = input.map(tokensIn);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    need(input.length <= (kind === 'gemini' ? 100 : 2048) && total <= 300_000, 'too many inputs');
    need(sizes.length > 0 && sizes.every((size) => size > 0 && size <= 8192), 'an input is empty or too long');
    const data = input.map((text, index) => ({ embedding: vectorOf(text), ...(kind !== 'gemini' && { index }) }));
    return kind === 'gemini' ? { data } : { data: data.reverse(), usage: { prompt_tokens: 5000, total_tokens: 5000 } };
  }

  async function transcription({ body, headers }: Received) {
    need(kind !== 'gemini', 'no such route', 404);
    need(body.length <= MAX_UPLOAD, 'the upload is over 25 MB', 413);
    const form = await new Response(body as BodyInit, {
      headers: { 'content-type': headers['content-type']! },
    }).formData();
    const [file, model, format] = [
      form.get('file') as File,
      form.get('model') as string,
      form.get('response_format') ?? 'json',
    ];
    need(MODELS.includes(model), 'no such model', 404);
    need(/\.(flac|mp3|mp4|mpeg|mpga|m4a|ogg|wav|webm)$/.test(file.name), 'the file has no known extension');
    need(model === 'whisper-1' || format === 'json', 'this model gives only json');
    const heard = speechIn(Buffer.from(await file.arrayBuffer()));
    return format === 'verbose_json' && kind === 'openai' ? heard : { text: heard.text };
  }

  async function answer(request: Received) {
    const route = request.url.pathname.replace('/v1/', '');
    need(
      kind === 'ollama' || request.headers.authorization === `Bearer ${API_KEY}`,
      `Incorrect API key: ${request.headers.authorization}`,
      401,
    );
    if (route === 'models')
      return {
        data: MODELS.map((id) => ({
          id: { openai: id, gemini: `models/${id}`, ollama: `${id}:latest` }[kind],
          ...(kind === 'openai' && { shutdown_date: stand.shutdownDates[id] ?? null }),
        })),
      };
    const body = route === 'audio/transcriptions' ? null : JSON.parse(request.body.toString());
    need(!body || MODELS.includes(body.model), 'no such model', 404);
    need(!body || route === 'embeddings' || route === 'chat/completions', 'no such route', 404);
    const reply = !body
      ? await transcription(request)
      : route === 'embeddings'
        ? embeddings(body)
        : chat(body, request.body.length);
    stand.billed.push(route);
    return reply;
  }

  const server = await serve(async (request, response) => {
    const override = stand.next.shift();
    if (override) return override(request, response);
    try {
      sendJson(response, await answer(request));
    } catch (error) {
      stand.refused.push((error as Error).message);
      sendJson(
        response,
        { error: { message: (error as Error).message } },
        error instanceof Refusal ? error.status : 400,
      );
    }
  });
  const url = `${server.url}/v1`;
  const settings = { EARSHOT_MODEL_PROVIDER: kind, EARSHOT_MODEL_URL: url, EARSHOT_MODEL_KEY: API_KEY };
  return Object.assign(stand, { url, settings, requests: server.requests });
}
