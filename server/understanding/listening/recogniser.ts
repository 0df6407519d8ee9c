// The models, loaded: one finds where somebody speaks, and one turns that into words. Only a listening process imports this.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import sherpa, { type Resampler, type Result, type Vad } from 'sherpa-onnx-node';
import { decodeMp3, joinSamples } from '../audio/decode.ts';
import doubtScale from './doubt-scale.json' with { type: 'json' };
import { bundledFile, type SpeechModel } from './model.ts';
import type { Span } from './pieces.ts';

export const SAMPLE_RATE = 16_000;
const WINDOW = 512;
/** The main thread also takes the other threads' results, and must not keep a finished part waiting. */
const WINDOWS_BETWEEN_YIELDS = 256;
/** The detector is told never to cut a span for its length, since it would do so in the middle of a word. */
const UNCUT_SECONDS = 300;

export interface Words {
  text: string;
  tokens: number;
  /** The mean log-probability of the tokens, or null from a model that gives none. */
  logProbability: number | null;
}

export interface Recogniser {
  spansOfSpeech(samples: Float32Array): Promise<Span[]>;
  wordsIn(samples: Float32Array): Promise<Words>;
}

export async function samplesOf(frames: Uint8Array): Promise<Float32Array> {
  const chunks: Float32Array[] = [];
  let resampler: Resampler | undefined;
  for await (const { samples, sampleRate } of decodeMp3(frames)) {
    if (sampleRate !== SAMPLE_RATE) resampler ??= new sherpa.LinearResampler(sampleRate, SAMPLE_RATE);
    chunks.push(resampler?.resample(samples) ?? samples);
    await yieldTurn();
  }
  return joinSamples(chunks);
}

const meanOf = (values: number[]): number | null =>
  values.length > 0 ? values.reduce((a, b) => a + b) / values.length : null;

/** The bundled model's tokens each begin with a digit for their level of doubt: see `scripts/speech/decoder.js`. */
function markedWords({ tokens }: Result): Words {
  const bytes = tokens.map((token) => {
    const byte = /^.<0x(\w\w)>$/.exec(token)?.[1];
    return byte ? Buffer.from(byte, 'hex') : Buffer.from(token.slice(1).replaceAll('▁', ' '));
  });
  const logProbability = meanOf(tokens.map((token) => -((Number(token[0]) / doubtScale.levelsPerUnit) ** 2)));
  return { text: Buffer.concat(bytes).toString(), tokens: tokens.length, logProbability };
}

const plainWords = ({ text, tokens, ys_log_probs: given = [] }: Result): Words => ({
  text,
  tokens: tokens.length,
  logProbability: meanOf(given),
});

export function loadRecogniser({ files, isBundled }: SpeechModel): Recogniser {
  const recogniser = new sherpa.OfflineRecognizer({ modelConfig: { ...files, numThreads: 1 } });
  const sileroVad = {
    model: bundledFile('silero-vad.onnx'),
    threshold: 0.3,
    minSilenceDuration: 0.1,
    minSpeechDuration: 0.1,
    maxSpeechDuration: UNCUT_SECONDS,
    windowSize: WINDOW,
  };
  const detectors: Vad[] = [];
  return {
    async spansOfSpeech(samples) {
      const detector =
        detectors.pop() ?? new sherpa.Vad({ sileroVad, sampleRate: SAMPLE_RATE, numThreads: 1 }, UNCUT_SECONDS / 2);
      for (let window = 0; window * WINDOW < samples.length; window++) {
        detector.acceptWaveform(samples.subarray(window * WINDOW, (window + 1) * WINDOW));
        if (window % WINDOWS_BETWEEN_YIELDS === 0) await yieldTurn();
      }
      detector.flush();
      const spans: Span[] = [];
      for (; !detector.isEmpty(); detector.pop()) {
        const { start, samples: spoken } = detector.front();
        spans.push([start / SAMPLE_RATE, (start + spoken.length) / SAMPLE_RATE]);
      }
      detector.reset();
      detectors.push(detector);
      return spans;
    },
    async wordsIn(samples) {
      const stream = recogniser.createStream();
      stream.acceptWaveform({ samples, sampleRate: SAMPLE_RATE });
      return (isBundled ? markedWords : plainWords)(await recogniser.decodeAsync(stream));
    },
  };
}
