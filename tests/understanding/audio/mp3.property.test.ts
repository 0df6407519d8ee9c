import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { framesOnly, splitMp3 } from '../../../server/understanding/audio/mp3.ts';
import { FRAME_BYTES, id3Tag, inventMp3, placeOf } from '../../support/mp3.ts';
import { SPEECH } from '../../support/speech.ts';

async function split(file: Buffer, chunk: number, limits: { bytes: number; seconds: number }) {
  const chunks = Array.from({ length: Math.ceil(file.length / chunk) }, (_, i) =>
    file.subarray(i * chunk, (i + 1) * chunk),
  );
  const parts = [];
  for await (const part of splitMp3(Readable.from(chunks), limits))
    parts.push({ ...part, bytes: Buffer.from(part.bytes) });
  return parts;
}

test('parts are whole frames at their true times, whatever tags and reads lie between', async () => {
  const lengthFrame = inventMp3(0.024);
  lengthFrame.write('Xing', 36);
  // Cover art that looks like audio.
  const tag = fc.nat(30).map((frames) => id3Tag(inventMp3(frames * 0.024, 999)));
  await fc.assert(
    fc.asyncProperty(
      tag,
      tag,
      fc.integer({ min: 50, max: 20_000 }),
      fc.integer({ min: 20, max: 200 }),
      async (first, second, chunk, frames) => {
        const file = Buffer.concat([
          first,
          lengthFrame,
          inventMp3(3),
          second,
          inventMp3(3, 3),
          Buffer.from('TAG'.padEnd(128)),
        ]);
        const parts = await split(file, chunk, { bytes: frames * FRAME_BYTES + 100, seconds: 2 });
        const joined = Buffer.concat(parts.map(({ bytes }) => bytes));
        expect(joined.equals(inventMp3(6).subarray(0, joined.length))).toBe(true);
        expect(placeOf(joined)!.seconds).toBeGreaterThan(5.69);
        for (const { bytes, startSeconds, seconds, from, to } of parts) {
          expect((await framesOnly(file.subarray(from, to))).length).toBeGreaterThanOrEqual(bytes.length - FRAME_BYTES);
          expect(placeOf(bytes)).toEqual({ from: expect.closeTo(startSeconds), seconds: expect.closeTo(seconds!) });
          expect(bytes.length).toBeLessThanOrEqual(frames * FRAME_BYTES);
          expect(seconds).toBeLessThan(2.03);
        }
      },
    ),
    { numRuns: 60 },
  );
});

test('speech is cut in the pause between two sentences, not at the limit', async () => {
  const cutsAt = async (seconds: number) => (await split(SPEECH, 9000, { bytes: 1e6, seconds }))[1]!.startSeconds;
  // The sample's fourth sentence starts at 9.8 s, and its sixth at 21.8 s.
  expect([await cutsAt(11), await cutsAt(24)]).toEqual([expect.closeTo(9.6, 0), expect.closeTo(21.6, 0)]);
});

test('bytes that are not MP3 give no parts', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 5000, size: 'max' }), async (bytes) => {
      expect(await split(Buffer.from(bytes), 700, { bytes: 10_000, seconds: 60 })).toEqual([]);
    }),
  );
});
