// Speech-to-text for a whole episode: each part is paid for once, and its times are moved to where it lies.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Segment } from '../../../../shared/contract/episodes.ts';
import type { Endpoint } from '../../../../shared/understanding/profile.ts';
import type { FetchOptions } from '../../../platform/network/guarded-fetch.ts';
import type { FeedEpisode } from '../../feed.ts';
import { cue, toMilliseconds } from '../../transcripts/cue.ts';
import { complete } from '../chat.ts';
import { keyOf, payOnce, type Usage } from '../paid.ts';
import { asJson, ModelFailure, request, type Calling, type Sent } from '../request.ts';
import { audioParts } from './audio.ts';
import type { AudioPart } from './mp3.ts';

const PART_SECONDS = 600;
/** For a model that gives no times, a part's start is the only time there is. */
const UNTIMED_PART_SECONDS = 60;
const GEMINI_PROMPT =
  'Write down exactly what is said in this audio, with punctuation, and nothing else. If nobody speaks, write nothing.';

const transcription = z.object({
  text: z.string().default(''),
  duration: z.coerce.number().nonnegative().nullish().catch(null),
  segments: z
    .array(
      z.object({
        start: z.number(),
        end: z.number(),
        text: z.string(),
        no_speech_prob: z.number().nullish(),
        avg_logprob: z.number().nullish(),
      }),
    )
    .nullish(),
});

type Part = AudioPart & { extension: string };
interface PartTranscript {
  result: { lines: { start: number; end: number | null; text: string }[]; fault: string | null };
  usage: Partial<Usage>;
}

function fieldsFor({ model }: Endpoint): Record<string, string> {
  if (model.includes('diarize')) return { model, response_format: 'diarized_json', chunking_strategy: 'auto' };
  return { model, response_format: /gpt-.*transcribe/.test(model) ? 'json' : 'verbose_json' };
}

/** The form is encoded by hand, because `FormData` would copy the audio twice. */
function formOf(fields: Record<string, string>, { bytes, extension }: Part): Sent {
  const boundary = randomUUID();
  const opening = (name: string): string => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  const head = Object.entries(fields)
    .map(([name, value]) => `${opening(name)}\r\n\r\n${value}\r\n`)
    .join('');
  const type = extension === 'mp3' ? 'audio/mpeg' : `audio/${extension}`;
  const file = `${opening('file')}; filename="audio.${extension}"\r\nContent-Type: ${type}\r\n\r\n`;
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    chunks: [Buffer.from(head + file), bytes, Buffer.from(`\r\n--${boundary}--\r\n`)],
  };
}

async function transcribePart(
  endpoint: Endpoint,
  part: Part,
  guessedSeconds: number,
  calling: Calling,
): Promise<PartTranscript> {
  const { text, duration, segments } = await request(
    endpoint,
    '/audio/transcriptions',
    formOf(fieldsFor(endpoint), part),
    transcription,
    calling,
  );
  // Whisper invents words over music and silence. These are its own thresholds for that.
  const spoken = segments?.filter((one) => !((one.no_speech_prob ?? 0) > 0.6 && (one.avg_logprob ?? 0) < -1));
  const lines =
    segments?.length && spoken
      ? spoken.map(({ start, end, text }) => ({ start, end, text }))
      : [{ start: 0, end: part.seconds, text }];
  return { result: { lines, fault: null }, usage: { audioSeconds: duration ?? part.seconds ?? guessedSeconds } };
}

async function transcribePartByChat(
  endpoint: Endpoint,
  part: Part,
  guessedSeconds: number,
  calling: Calling,
): Promise<PartTranscript> {
  const audio = { type: 'input_audio', input_audio: { data: part.bytes.toString('base64'), format: part.extension } };
  const sent = asJson({
    model: endpoint.model,
    messages: [{ role: 'user', content: [{ type: 'text', text: GEMINI_PROMPT }, audio] }],
  });
  const { result, usage } = await complete(endpoint, sent, 0, calling);
  return {
    result: { lines: [{ start: 0, end: part.seconds, text: result.content }], fault: result.fault },
    // Audio is priced by the minute, so its tokens are not counted as well.
    usage: { outputTokens: usage.outputTokens ?? 0, audioSeconds: part.seconds ?? guessedSeconds },
  };
}

export async function transcribe(
  endpoint: Endpoint,
  episode: Pick<FeedEpisode, 'key' | 'durationSeconds'> & { audioUrl: string },
  fetching: Omit<FetchOptions, 'maxBytes'>,
  calling: Calling & { log(line: string): void },
): Promise<Segment[]> {
  // Inserted advertisements make each download differ, so the whole result is also cached by the episode's address.
  const key = keyOf(endpoint, `${episode.key}\n${episode.audioUrl.split('?')[0]}`);
  const cached = await calling.paid.begin({ key, priced: null });
  if (cached) return cached.result as Segment[];

  const byChat = endpoint.provider === 'gemini';
  const hasTimes = !byChat && endpoint.provider !== 'ollama' && fieldsFor(endpoint).response_format !== 'json';
  const cutting = { seconds: hasTimes ? PART_SECONDS : UNTIMED_PART_SECONDS, takesAnyFormat: !byChat };
  const segments: Segment[] = [];
  for await (const part of audioParts(episode.audioUrl, { ...fetching, signal: calling.signal }, cutting)) {
    calling.log(`Transcribing from minute ${Math.round(part.startSeconds / 60)} with ${endpoint.model}`);
    const { lines, fault } = await payOnce(calling.paid, endpoint, part.bytes, () =>
      (byChat ? transcribePartByChat : transcribePart)(endpoint, part, episode.durationSeconds ?? 0, calling),
    );
    if (fault) throw new ModelFailure(fault);
    const at = (seconds: number): number =>
      toMilliseconds(part.startSeconds + Math.min(Math.max(0, seconds), part.seconds ?? Infinity));
    segments.push(
      ...lines
        .map(({ start, end, text }) =>
          cue(text, { startSeconds: at(start), endSeconds: end === null ? null : at(Math.max(start, end)) }),
        )
        .filter(({ text }) => text),
    );
  }
  if (segments.length === 0) throw new ModelFailure(`${endpoint.model} heard no speech`);
  await calling.paid.finish({ key, result: segments, spent: null });
  return segments;
}
