// Speech-to-text for a whole episode: each part is paid for once, and its times are moved to where it lies.
import type { Segment } from '../../../../shared/contract/episodes.ts';
import type { Endpoint } from '../../../../shared/understanding/profile.ts';
import type { FetchOptions } from '../../../platform/network/guarded-fetch.ts';
import type { FeedEpisode } from '../../feed.ts';
import { cue, toMilliseconds } from '../../transcripts/cue.ts';
import { keyOf, type PaidCalls } from '../paid.ts';
import { ModelFailure, type Calling } from '../request.ts';
import { audioParts } from './audio.ts';
import { gapsInWords, type Gap } from './gaps.ts';
import { givesTimes, hearsByChat, transcribePart } from './part.ts';

const PART_SECONDS = 600;
/** For a model that gives no times, a part's start is the only time there is. */
const UNTIMED_PART_SECONDS = 60;
const MOST_ERRORS_IN_A_ROW = 3;

/** Gives what was paid for before, and fails with `failure` in place of any new call. */
const cacheOnly = (paid: PaidCalls, failure: ModelFailure): PaidCalls => ({
  begin: async ({ key }) => (await paid.begin({ key, priced: null })) ?? Promise.reject(failure),
  finish: (call) => paid.finish(call),
});

/** A part that fails is left out, and a notice says so. Fails with a `ModelFailure` only when nothing was heard. */
export async function transcribe(
  endpoint: Endpoint,
  episode: Pick<FeedEpisode, 'key' | 'durationSeconds'> & { audioUrl: string },
  fetching: Omit<FetchOptions, 'maxBytes'>,
  calling: Calling & { log(line: string): void; notices: string[] },
): Promise<Segment[]> {
  // Inserted advertisements make each download differ, so the whole result is also cached by the episode's address.
  const key = keyOf(endpoint, `${episode.key}\n${episode.audioUrl.split('?')[0]}`);
  const cached = await calling.paid.begin({ key, priced: null });
  if (cached) return cached.result as Segment[];

  const cutting = {
    seconds: givesTimes(endpoint) ? PART_SECONDS : UNTIMED_PART_SECONDS,
    takesAnyFormat: !hearsByChat(endpoint),
  };
  const segments: Segment[] = [];
  const gaps: Gap[] = [];
  let [paid, errorsInARow] = [calling.paid, 0];
  for await (const part of audioParts(episode.audioUrl, { ...fetching, signal: calling.signal }, cutting)) {
    const { startSeconds, seconds } = part;
    const isAsking = paid === calling.paid;
    if (isAsking) calling.log(`Transcribing from minute ${Math.round(startSeconds / 60)} with ${endpoint.model}`);
    const lines = await transcribePart(endpoint, part, episode.durationSeconds ?? 0, { ...calling, paid }).catch(
      (error: unknown) => {
        if (error instanceof ModelFailure) return error;
        throw error;
      },
    );
    errorsInARow = lines instanceof ModelFailure && lines.kind !== 'reply' ? errorsInARow + 1 : 0;
    if (lines instanceof ModelFailure) {
      gaps.push({ startSeconds, endSeconds: startSeconds + (seconds ?? 0), why: lines.message });
      if (lines.kind === 'lasting' || errorsInARow >= MOST_ERRORS_IN_A_ROW) paid = cacheOnly(calling.paid, lines);
      continue;
    }
    const at = (offset: number): number =>
      toMilliseconds(startSeconds + Math.min(Math.max(0, offset), seconds ?? Infinity));
    segments.push(
      ...lines
        .map(({ start, end, text }) =>
          cue(text, { startSeconds: at(start), endSeconds: end === null ? null : at(Math.max(start, end)) }),
        )
        .filter(({ text }) => text),
    );
  }
  if (segments.length === 0) throw new ModelFailure(gaps[0]?.why ?? `${endpoint.model} heard no speech`);
  // A transcript with gaps is not cached whole, so that a redo asks for them.
  if (gaps.length > 0) calling.notices.push(gapsInWords(gaps));
  else await calling.paid.finish({ key, result: segments, spent: null });
  return segments;
}
