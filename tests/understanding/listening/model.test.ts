import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { speechModelOf } from '../../../server/understanding/listening/model.ts';
import { temporaryFolder } from '../../support/clean-up.ts';

function modelOf(names: string) {
  const folder = temporaryFolder();
  for (const name of names.split(' ')) writeFileSync(join(folder, name), '');
  return JSON.parse(JSON.stringify(speechModelOf(folder)).replaceAll(`${folder}/`, ''));
}

test.each([
  [
    'encoder.int8.onnx decoder.int8.onnx joiner.int8.onnx tokens.txt ._encoder.int8.onnx',
    { isEnglishOnly: false, files: { transducer: { encoder: 'encoder.int8.onnx', joiner: 'joiner.int8.onnx' } } },
  ],
  [
    'small-encoder.onnx small-encoder.int8.onnx small-decoder.onnx small-decoder.int8.onnx small-tokens.txt',
    { isEnglishOnly: false, files: { whisper: { decoder: 'small-decoder.int8.onnx' }, tokens: 'small-tokens.txt' } },
  ],
  ['base.en-encoder.onnx base.en-decoder.onnx base.en-tokens.txt', { isEnglishOnly: true, files: { whisper: {} } }],
  [
    'preprocess.onnx encode.int8.onnx uncached_decode.int8.onnx cached_decode.int8.onnx tokens.txt',
    { isEnglishOnly: true, files: { moonshine: { cachedDecoder: 'cached_decode.int8.onnx' } } },
  ],
  [
    'encoder_model.ort decoder_model_merged.ort tokens.txt',
    { isEnglishOnly: true, files: { moonshine: { mergedDecoder: 'decoder_model_merged.ort' } } },
  ],
])('a folder with %s is known by its names', (names, model) => {
  expect(modelOf(names)).toMatchObject(model);
});

test('a folder that lacks something says what', () => {
  expect(() => modelOf('encoder.onnx decoder.onnx')).toThrow('has no tokens.txt');
  expect(() => modelOf('ggml-base.bin')).toThrow("has no encoder and decoder in sherpa-onnx's format");
  expect(() => speechModelOf(join(temporaryFolder(), 'absent'))).toThrow('cannot be read as a folder (ENOENT)');
});
