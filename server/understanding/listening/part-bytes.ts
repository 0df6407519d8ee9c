// Reads audio without Node's thread pool, which in a listening process is busy with the model.
import { closeSync, openSync, readSync } from 'node:fs';
import type { PartInput } from './heard.ts';

const CHUNK_BYTES = 2 ** 18;

export function* chunksOf(file: string, from = 0, to = Infinity): Generator<Buffer> {
  const descriptor = openSync(file, 'r');
  try {
    for (let at = from, length = 1; at < to && length > 0; at += length) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, to - at));
      length = readSync(descriptor, chunk, 0, chunk.length, at);
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function bytesOf(input: PartInput): Buffer {
  if ('base64' in input) return Buffer.from(input.base64, 'base64');
  return Buffer.concat([...chunksOf(input.file, input.part.from, input.part.to)]);
}
