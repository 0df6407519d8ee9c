// Invented MP3 audio: real frame headers (MPEG-1, 128 kbit/s, 48 kHz), each frame silent and holding its own number.

export const FRAME_BYTES = 384;
const FRAME_SECONDS = 0.024;
/** A decoder reads nothing this far into a silent frame. */
const NUMBER_AT = 48;

export function inventMp3(seconds: number, fromSeconds = 0) {
  const [first, frames] = [Math.round(fromSeconds / FRAME_SECONDS), Math.round(seconds / FRAME_SECONDS)];
  const bytes = Buffer.alloc(frames * FRAME_BYTES);
  for (let frame = 0; frame < frames; frame++) {
    bytes.writeUInt32BE(0xfffb9400, frame * FRAME_BYTES);
    bytes.write(String(first + frame).padStart(8, '0'), frame * FRAME_BYTES + NUMBER_AT);
  }
  return bytes;
}

/** Where a clip of invented audio lies in the whole, or null if it is not whole frames. */
export function placeOf(clip: Buffer) {
  if (clip.length === 0 || clip.length % FRAME_BYTES !== 0 || clip.readUInt32BE(0) !== 0xfffb9400) return null;
  return {
    from: Number(clip.toString('latin1', NUMBER_AT, NUMBER_AT + 8)) * FRAME_SECONDS,
    seconds: (clip.length / FRAME_BYTES) * FRAME_SECONDS,
  };
}

export function id3Tag(content: Buffer) {
  const size = [21, 14, 7, 0].map((shift) => (content.length >> shift) & 0x7f);
  return Buffer.concat([Buffer.from('ID3'), Buffer.from([4, 0, 0, ...size]), content]);
}
