// Podcasting 2.0 JSON, and the Whisper-like shapes that publishers put in its place.
import { z } from 'zod';
import type { Segment } from '../../../shared/contract/episodes.ts';
import { checkCount, cue, secondsOf, toMilliseconds } from './cue.ts';

const time = z
  .union([z.number().min(0).max(1e7).transform(toMilliseconds), z.string().transform(secondsOf)])
  .nullable()
  .catch(null);
const words = z
  .union([z.string(), z.number().transform(String)])
  .nullable()
  .catch(null);
const item = z
  .object({
    startTime: time,
    start: time,
    endTime: time,
    end: time,
    body: words,
    text: words,
    word: words,
    speaker: words,
  })
  .nullable()
  .catch(null);
const document = z.union([
  z.array(z.unknown()),
  z.object({ segments: z.array(z.unknown()) }).transform((all) => all.segments),
]);

export function readJson(json: unknown): Segment[] {
  const items = document.safeParse(json).data ?? [];
  checkCount(items.length);
  return items.flatMap((raw) => {
    const one = item.parse(raw);
    if (!one) return [];
    return cue(one.body ?? one.text ?? one.word ?? '', {
      startSeconds: one.startTime ?? one.start,
      endSeconds: one.endTime ?? one.end,
      speaker: typeof (raw as { speaker?: unknown }).speaker === 'number' ? `Speaker ${one.speaker}` : one.speaker,
    });
  });
}
