// The process that listens. It works on several requests at once, and ends when its parent does.
import { messageOf } from '../../../shared/platform/problem.ts';
import { framesOnly, splitMp3 } from '../audio/mp3.ts';
import type { HeardPart, Part, PartInput } from './heard.ts';
import type { SpeechModel } from './model.ts';
import { bytesOf, chunksOf } from './part-bytes.ts';
import type { FromProcess, ToProcess } from './process.ts';
import type { Recogniser } from './recogniser.ts';

/** A part is the most that a kill can lose, and what cores and workers share. */
const PART = { seconds: 120, bytes: 5 * 2 ** 20 };

const reply = (message: FromProcess): Promise<unknown> => new Promise((sent) => process.send?.(message, sent));

async function cut(file: string): Promise<Part[]> {
  const parts: Part[] = [];
  for await (const { from, to, startSeconds, seconds } of splitMp3(chunksOf(file), PART)) {
    parts.push({ from, to, startSeconds, seconds });
  }
  return parts;
}

let recogniser: Recogniser | undefined;

async function hearPart(input: PartInput, model: SpeechModel, signal: AbortSignal): Promise<HeardPart> {
  const [{ loadRecogniser, samplesOf }, { hear }] = await Promise.all([import('./recogniser.ts'), import('./hear.ts')]);
  recogniser ??= loadRecogniser(model);
  await reply({ isLoaded: true });
  const started = performance.now();
  const samples = await samplesOf(await framesOnly(bytesOf(input)));
  const pieces = await hear(recogniser, samples, input.part.startSeconds, signal);
  return { pieces, isEnglishOnly: model.isEnglishOnly, workSeconds: (performance.now() - started) / 1000 };
}

const working = new Map<number, AbortController>();

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', (message: ToProcess) => {
  if ('cancel' in message) return working.get(message.cancel)?.abort();
  const { id, request } = message;
  const { signal } = working.set(id, new AbortController()).get(id)!;
  void ('cut' in request ? cut(request.cut) : hearPart(request.hear, request.model, signal))
    .then(
      (value) => reply({ id, answer: { value } }),
      (error: unknown) => reply({ id, answer: { error: messageOf(error) } }),
    )
    .then(() => {
      working.delete(id);
      // The collector does not know how much the library holds for each piece, and would wait too long to free it.
      globalThis.gc?.();
    });
});
