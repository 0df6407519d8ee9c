// The one way to load what a feed, a page or a person names: through the protocol registry, within a size and a time.
import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Problem } from '../../../shared/platform/problem.ts';
import type { DocumentContent } from '../../../shared/platform/protocols/registry.ts';
import { bounded } from './body.ts';
import { tooLarge } from './failures.ts';
import { protocols, type RelayResolveOptions } from './protocols.ts';

const DEFAULT_TIMEOUT_MS = 30_000;
const IN_MEMORY_BYTES = 4 * 2 ** 20;

export interface FetchOptions extends RelayResolveOptions {
  /** The size limit, which applies after decompression. */
  maxBytes: number;
}

export interface Streamed extends Omit<DocumentContent, 'kind' | 'body'> {
  contentType: string | undefined;
  /** Read the body to its end, leave the loop early, or call `close`. */
  body: AsyncIterable<Uint8Array>;
}

export interface Fetched extends Omit<Streamed, 'body' | 'close'> {
  bytes: Buffer;
}

/**
 * Resolves once the headers are in, for a status of 2xx, 304 or 416. It has no overall time limit unless given one,
 * but silence ends it. It and its body fail with a `Problem`, or with the reason of `signal`.
 */
export async function guardedStream(url: string, options: FetchOptions): Promise<Streamed> {
  const { maxBytes, signal } = options;
  const resolution = await protocols.resolve(url, options);
  if (!resolution.ok) throw signal?.aborted ? signal.reason : resolution.failure;
  const { content } = resolution;
  if (content.kind === 'route') {
    throw new Problem('app-address', 'That address is a place in Earshot, not a feed.', { path: content.path });
  }
  if (content.status !== 304 && Number(content.headers['content-length']) > maxBytes) {
    content.close();
    throw tooLarge(maxBytes);
  }
  const body = bounded(content.body, maxBytes, () => tooLarge(maxBytes));
  return { ...content, contentType: content.headers['content-type'], body };
}

/** The whole body, within 30 seconds unless told otherwise. */
export async function guardedFetch(url: string, options: FetchOptions): Promise<Fetched> {
  const { body, ...rest } = await guardedStream(url, {
    ...options,
    timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS,
  });
  return { ...rest, bytes: await collect(body) };
}

/** A long body waits on disk until it is known to fit, so one that proves too large was never held in memory. */
export async function collect(body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let [held, spilled] = [0, 0];
  let spill: FileHandle | undefined;
  try {
    for await (const chunk of body) {
      chunks.push(chunk);
      if ((held += chunk.length) < IN_MEMORY_BYTES) continue;
      spill ??= await namelessFile();
      const { bytesWritten } = await spill.writev(chunks.splice(0));
      if (bytesWritten < held) throw new Problem('disk-full', 'The disk that holds temporary files is full.');
      [held, spilled] = [0, spilled + held];
    }
    const bytes = Buffer.allocUnsafe(spilled + held);
    await spill?.read(bytes, 0, spilled, 0);
    Buffer.concat(chunks).copy(bytes, spilled);
    return bytes;
  } finally {
    await spill?.close();
  }
}

async function namelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `earshot-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}
