// Reading a reply whose size the other side chooses.
type Body = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Passes chunks on up to `maxBytes` in all. Past that it closes `body` and fails. */
export async function* bounded(body: Body, maxBytes: number, tooLarge?: () => Error): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > maxBytes) throw tooLarge?.() ?? new RangeError('The body is too large.');
    yield chunk;
  }
}

export async function readBody(body: Body, maxBytes: number, tooLarge?: () => Error): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of bounded(body, maxBytes, tooLarge)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
