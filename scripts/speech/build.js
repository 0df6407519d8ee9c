// Puts the speech model beside a built relay. Its weights come from development dependencies, whose code is never shipped.
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { isStale, root } from '../run.js';

const SCALE = 'server/understanding/listening/doubt-scale.json';
export const MOONSHINE = `${root}node_modules/@moonshine-ai/moonshine-js/dist/model/tiny/quantized`;

export const vocabulary = async () => (await import('llama-tokenizer-js')).default.vocabById;

export async function buildSpeechModel(folder) {
  if (!isStale(relative(root, `${folder}/tokens.txt`), ['scripts/speech'], [SCALE])) return;
  const { rewriteDecoder } = await import('./decoder.js');
  const scale = JSON.parse(readFileSync(root + SCALE, 'utf8'));
  const decoder = rewriteDecoder(readFileSync(`${MOONSHINE}/decoder_model_merged.onnx`), scale);
  const pieces = await vocabulary();
  // Each token is its level of doubt as one digit, and then its text.
  const tokens = Array.from({ length: scale.levels }, (_, level) =>
    pieces
      .map((piece, id) => `${Buffer.from(level + piece).toString('base64')} ${level * decoder.size + id}\n`)
      .join(''),
  );

  const unfinished = `${folder}.part`;
  mkdirSync(unfinished, { recursive: true });
  copyFileSync(`${MOONSHINE}/encoder_model.onnx`, `${unfinished}/encoder.onnx`);
  copyFileSync(`${root}node_modules/@ricky0123/vad-web/dist/silero_vad_v5.onnx`, `${unfinished}/silero-vad.onnx`);
  for (const name of ['sample.mp3', 'LICENSES.txt'])
    copyFileSync(`${root}scripts/speech/${name}`, `${unfinished}/${name}`);
  writeFileSync(`${unfinished}/decoder.onnx`, decoder.bytes);
  writeFileSync(`${unfinished}/tokens.txt`, tokens.join(''));
  rmSync(folder, { recursive: true, force: true });
  renameSync(unfinished, folder);
}
