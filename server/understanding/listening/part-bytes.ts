import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { PartInput } from './heard.ts';

export async function bytesOf(input: PartInput): Promise<Buffer> {
  if ('base64' in input) return Buffer.from(input.base64, 'base64');
  return buffer(createReadStream(input.file, { start: input.part.from, end: input.part.to - 1 }));
}
