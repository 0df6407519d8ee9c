// Which speech model listens: the one in the package, or the one in an operator's folder, known by its files' names.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Problem } from '../../../shared/platform/problem.ts';
import { builtPath } from '../../platform/relay/package.ts';

export interface SpeechModel {
  name: string;
  isBundled: boolean;
  isEnglishOnly: boolean;
  /** The model's files, as sherpa-onnx wants them named. */
  files: object;
}

export const bundledFile = (name: string): string => builtPath('speech', name);

const unusable = (folder: string, why: string): Problem =>
  new Problem('cannot-listen', `EARSHOT_LISTEN_MODEL names ${folder}, which ${why}.`);

function namesIn(folder: string): string[] {
  try {
    // Where a folder has a model in two precisions, the 8-bit one is quicker and smaller.
    return readdirSync(folder).sort((a, b) => Number(b.includes('int8')) - Number(a.includes('int8')));
  } catch (error) {
    throw unusable(folder, `cannot be read as a folder (${(error as NodeJS.ErrnoException).code})`);
  }
}

function modelIn(folder: string): SpeechModel {
  const names = namesIn(folder).filter((name) => !name.startsWith('.'));
  const file = (pattern: RegExp): string | undefined => {
    const name = names.find((each) => pattern.test(each));
    return name && join(folder, name);
  };
  const part = (word: string): string | undefined => file(new RegExp(`(^|-)${word}([._-].*)?\\.(onnx|ort)$`));
  const [tokens, encoder, decoder, joiner] = [file(/tokens\.txt$/), part('encoder'), part('decoder'), part('joiner')];
  const model = (isEnglishOnly: boolean, files: object): SpeechModel => {
    if (!tokens) throw unusable(folder, 'has no tokens.txt');
    return { name: basename(folder), isBundled: false, isEnglishOnly, files: { ...files, tokens } };
  };
  const moonshine = {
    preprocessor: part('preprocess'),
    encoder: part('encode'),
    uncachedDecoder: part('uncached_decode'),
    cachedDecoder: part('cached_decode'),
  };
  if (Object.values(moonshine).every(Boolean)) return model(true, { moonshine });
  if (!encoder || !decoder) throw unusable(folder, "has no encoder and decoder in sherpa-onnx's format");
  if (basename(decoder).includes('merged')) return model(true, { moonshine: { encoder, mergedDecoder: decoder } });
  // sherpa-onnx reads from the encoder which kind of transducer it is.
  if (joiner) return model(false, { transducer: { encoder, decoder, joiner } });
  return model(basename(encoder).includes('.en-'), { whisper: { encoder, decoder, task: 'transcribe' } });
}

/** Throws a `Problem` that says what the folder lacks. */
export function speechModelOf(folder: string | undefined): SpeechModel {
  if (folder) return modelIn(folder);
  const moonshine = { encoder: bundledFile('encoder.onnx'), mergedDecoder: bundledFile('decoder.onnx') };
  const files = { moonshine, tokens: bundledFile('tokens.txt') };
  return { name: 'Moonshine tiny', isBundled: true, isEnglishOnly: true, files };
}
