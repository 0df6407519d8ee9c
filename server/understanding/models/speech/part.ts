// Speech-to-text for one part of an episode, in the form that its provider takes.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Endpoint } from '../../../../shared/understanding/profile.ts';
import type { AudioPart } from '../../audio/mp3.ts';
import { complete } from '../chat.ts';
import { payOnce, type Usage } from '../paid.ts';
import { asJson, ModelFailure, request, type Calling, type Sent } from '../request.ts';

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
/** Its times count from the part's start. */
interface Line {
  start: number;
  end: number | null;
  text: string;
}
interface PartTranscript {
  result: { lines: Line[]; fault: string | null };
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

async function byUpload(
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

async function byChat(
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

export const hearsByChat = ({ provider }: Endpoint): boolean => provider === 'gemini';

export const givesTimes = (endpoint: Endpoint): boolean =>
  !hearsByChat(endpoint) && endpoint.provider !== 'ollama' && fieldsFor(endpoint).response_format !== 'json';

/** `guessedSeconds` is what is billed when neither the part nor the provider knows its length. */
export function transcribePart(
  endpoint: Endpoint,
  part: Part,
  guessedSeconds: number,
  calling: Calling,
): Promise<Line[]> {
  const call = (): Promise<PartTranscript> =>
    (hearsByChat(endpoint) ? byChat : byUpload)(endpoint, part, guessedSeconds, calling);
  return payOnce(calling.paid, endpoint, part.bytes, call, ({ lines, fault }) => {
    if (fault) throw new ModelFailure(fault, 'reply');
    return lines;
  });
}
