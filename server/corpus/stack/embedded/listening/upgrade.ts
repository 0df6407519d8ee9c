// Listens to one episode of the library and puts the result in its place, or notes on it why it stays as it is.
import { Problem } from '../../../../../shared/platform/problem.ts';
import { count } from '../../../../../shared/platform/text/format.ts';
import { accessOfShow } from '../../../library/show-access.ts';
import { forgetAudio } from '../../../listening/audio-cache.ts';
import { transcribeEpisode, type Listening } from '../../../listening/transcribe.ts';
import { refreshMirror } from '../../../mirror/mirror.ts';
import type { JobOrder } from '../../stack.ts';
import { hasLostWords, understand, writeEpisode, type EpisodeWork, type PipelineContext } from '../episode-work.ts';
import type { Unheard } from '../own-metadata.ts';
import { needsListening } from './choose.ts';

export interface Upgrading extends Pick<Listening, 'hear' | 'onProgress'> {
  order: JobOrder;
  signal: AbortSignal;
  log: (line: string) => void;
  onWait: (waiting: boolean) => void;
}

/** `isHostDown` says that the publisher's other episodes would most likely fail too. */
export type Failure = Omit<Unheard, 'run_id'> & { isHostDown?: boolean };
export type Upgrade = { failure: Failure } | { notice: string | null; isPartial?: boolean };

const REMOVED = 'It has left the library.';

export async function noteUnheard({ corpus }: PipelineContext, work: EpisodeWork, failure: Failure): Promise<Upgrade> {
  await corpus.exclusively(async () => {
    const version = (await corpus.byId()).get(work.id);
    const unheard = { run_id: work.jobId, cause: failure.cause, notice: failure.notice };
    if (version?.own.source === 'show-notes') await corpus.changeOwnMetadata(version, { unheard });
  });
  return { failure };
}

export async function upgradeEpisode(context: PipelineContext, work: EpisodeWork, how: Upgrading): Promise<Upgrade> {
  const { relay, corpus } = context;
  const { id, batch, episode } = work;
  const { order, signal, log } = how;
  const before = (await corpus.byId()).get(id);
  if (!before) throw new Error(REMOVED);
  if (!needsListening(before, order)) return { notice: null };

  const heard = await transcribeEpisode(relay, {
    ...how,
    episodeId: id,
    url: episode.audioUrl ?? '',
    durationSeconds: episode.durationSeconds,
    fetching: { ...accessOfShow(relay, batch.feedId), signal },
  }).catch(async (error: unknown) => {
    // Removing an episode removes its audio, from under the listener too.
    if (!signal.aborted && !(await corpus.byId()).has(id)) throw new Error(REMOVED);
    if (!(error instanceof Problem) || error.code === 'cannot-listen') throw error;
    return { verdict: 'no-audio' as const, notice: error.message, isHostDown: error.extra.transient === true };
  });
  if (heard.verdict !== 'understood') {
    await forgetAudio(relay, id, before.own.listened_at ? ['json'] : undefined);
    return noteUnheard(context, work, { ...heard, cause: heard.verdict });
  }

  if (!heard.isWhole && (await hasLostWords(corpus, before, heard.segments))) {
    await forgetAudio(relay, id);
    throw new Error('The download broke off, and gave less than was heard before.');
  }

  const understanding = await understand(context, work, heard.segments, how);
  const isOurs = await corpus.exclusively(async () => {
    const earlier = (await corpus.byId()).get(id);
    if (!earlier) throw new Error(REMOVED);
    // Another job may have brought the publisher's transcript meanwhile.
    if (!needsListening(earlier, order)) return false;
    const listened = { at: new Date().toISOString(), notice: heard.notice, isPartial: !heard.isWhole };
    await writeEpisode(context, work, { understanding, listened, earlier });
    return understanding.source === 'speech-to-text';
  });
  // A recording that stops halfway is not one to play the episode from.
  await forgetAudio(relay, id, isOurs && heard.isWhole ? ['json'] : undefined);
  // The mirror reads transcripts from the old files until it has seen the new ones.
  await refreshMirror(relay).catch(() => undefined);
  await corpus.removeReplaced(work.runFolder);
  log(
    `Transcribed, with ${count(understanding.insights.length, 'insight')} and ${count(understanding.topics.length, 'topic')}.`,
  );
  return {
    notice: [heard.notice, understanding.notice].filter(Boolean).join(' ') || null,
    isPartial: isOurs && !heard.isWhole,
  };
}
