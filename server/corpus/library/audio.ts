// An episode's audio: the copy that was listened to, or else the publisher's, passed through for a phone that cannot
// fetch it itself. The address may hold a feed's secret.
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { found, type CallTo } from '../../platform/http/route.ts';
import { guardedStream } from '../../platform/network/guarded-fetch.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { audioFileOf, touchAudio } from '../listening/audio-cache.ts';
import { audioUrlOf } from '../mirror/lookup.ts';
import { accessOfShow } from './show-access.ts';

const MAX_AUDIO_BYTES = 4 * 2 ** 30;
const ONE_RANGE = /^bytes=(\d+-\d*|-\d+)$/;

async function sendCopy(file: string, response: Response): Promise<void> {
  // Each play moves the file's time, which must not look like another file to a player that asks for the next range.
  const options = { dotfiles: 'allow', etag: false, lastModified: false, cacheControl: false } as const;
  response.set('Cache-Control', 'no-store, no-transform');
  const failure = await new Promise<(Error & { status?: number }) | undefined>((sent) =>
    response.sendFile(file, options, sent),
  );
  // The range may lie beyond the end, or the player may have hung up, as it does at every seek.
  if (failure && !response.headersSent) response.status(failure.status ?? 500).end();
}

export async function streamAudio({ relay, param, request, response }: CallTo<'GET /api/audio/:id'>): Promise<void> {
  const episode = found(getRecord(relay, 'episodes', param('id')), 'episode');
  if (episode.listenedAt && (await touchAudio(relay, episode.id)))
    return sendCopy(audioFileOf(relay, episode.id), response);
  const url = found(audioUrlOf(relay, episode.id), 'recording: the episode has no audio');
  const range = request.get('range') ?? '';
  const left = new AbortController();
  const leave = (): void => left.abort();
  relay.stopping.addEventListener('abort', leave, { signal: left.signal });
  response.once('close', leave);

  const upstream = await guardedStream(url, {
    ...accessOfShow(relay, episode.feedId),
    maxBytes: MAX_AUDIO_BYTES,
    signal: left.signal,
    // Ranges count the bytes as stored, so nothing may be compressed on the way.
    headers: { 'accept-encoding': 'identity', ...(ONE_RANGE.test(range) && { range }) },
  }).catch((error: unknown) => {
    if (!left.signal.aborted) throw error;
  });
  if (!upstream) return void response.end();

  const { status, headers, contentType = '', body } = upstream;
  // Whatever a publisher sends, the relay's own origin never serves it as a page.
  const type = /^(audio|video)\/[\w.+-]+(?=;|$)/i.exec(contentType)?.[0] ?? 'application/octet-stream';
  const passed = ['accept-ranges', 'content-range', ...(headers['content-encoding'] ? [] : ['content-length'])];
  for (const name of passed) if (headers[name]) response.set(name, headers[name]);
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store, no-transform' });
  // A player drops the connection at every seek, and resumes by range when the publisher drops it.
  await pipeline(body, response).catch(() => upstream.close());
}
