// The stack for those who have none: a corpus folder, and a pipeline that fills it.
import type { StackStatus } from '../../../../shared/contract/stack.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { corpusFolder } from '../../../platform/storage/data-folder.ts';
import type { EpisodeInput, Understanding } from '../../../understanding/analysis/understanding.ts';
import { estimateCost } from '../../../understanding/models/estimate.ts';
import { canSearchEmbeddings, searchEmbeddings } from '../../../understanding/models/semantic.ts';
import type { Executor } from '../../jobs/workers/executor.ts';
import { threadExecutor } from '../../jobs/workers/threads.ts';
import { forgetAudio } from '../../listening/audio-cache.ts';
import { episodeIdFor } from '../../mirror/ids.ts';
import { entryOf } from '../../mirror/lookup.ts';
import type { JobOutcome, Stack } from '../stack.ts';
import { publishStatus } from '../status.ts';
import { endedSchema } from './checkpoint.ts';
import { CorpusFolder } from './corpus-folder.ts';
import type { PipelineContext } from './episode-work.ts';
import { JobQueue } from './job-queue.ts';
import { hasNewTranscript } from './own-metadata.ts';

async function openExecutor(relay: Pick<Relay, 'settings' | 'log' | 'stopping' | 'onStop'>): Promise<Executor> {
  const { EARSHOT_QUEUE_URL: url, EARSHOT_EPISODES_AT_ONCE: atOnce } = relay.settings;
  if (!url) return threadExecutor(atOnce ?? 2);
  const { queueExecutor } = await import('../../jobs/workers/queue-executor.ts');
  return queueExecutor<EpisodeInput, Understanding>(relay, { url, work: 'episodes', atOnce: atOnce ?? 32 });
}

export function createEmbeddedStack(relay: Relay): Stack {
  const corpus = new CorpusFolder(corpusFolder(relay.settings.EARSHOT_DATA_DIR), (path) =>
    relay.log.warn({ path }, 'skipped a metadata file that names no episode'),
  );
  const queue = new JobQueue();
  let executor: Promise<Executor> | undefined;
  const contextOf = async (): Promise<PipelineContext> => ({
    relay,
    corpus,
    executor: await (executor ??= openExecutor(relay)),
  });

  const status = (): StackStatus => ({
    label: 'Built in',
    problem: null,
    can: {
      runFeed: true,
      runAllFeeds: true,
      runSample: true,
      pauseAtBudget: true,
      removeEpisodes: true,
      useModels: true,
      listen: true,
      proxy: false,
      semanticSearch: canSearchEmbeddings(relay),
    },
  });

  return {
    status,
    async probe() {
      try {
        publishStatus(relay);
      } catch (error) {
        relay.log.warn({ err: error }, "cannot store the stack's status");
      }
      return status();
    },
    identity: () => 'embedded',
    listEpisodes: () => corpus.list(),
    readEpisode: (entry) => corpus.read(entry),
    readTranscript: (entry) => corpus.transcript(entry),
    async removeEpisodes(entries) {
      await corpus.remove(entries);
      for (const entry of entries) await forgetAudio(relay, episodeIdFor(entry.stackFeedId, entry.stackEpisodeId));
    },
    async withNewTranscripts(stackFeedId, episodes) {
      const listed = episodes.filter(({ transcriptUrls }) => transcriptUrls.length > 0);
      const existing = listed.length > 0 ? await corpus.byId() : undefined;
      return listed.filter(({ key, transcriptUrls }) =>
        hasNewTranscript(existing?.get(episodeIdFor(stackFeedId, key))?.own ?? {}, transcriptUrls),
      );
    },
    async searchByMeaning(query, limit, signal) {
      return (await searchEmbeddings(relay, query, limit, signal)).flatMap(({ episodeId, text, score }) => {
        const entry = entryOf(relay, episodeId);
        return entry ? { stackFeedId: entry.stackFeedId, stackEpisodeId: entry.stackEpisodeId, text, score } : [];
      });
    },
    async runJob(order, reporter) {
      const ended = endedSchema.safeParse(order.checkpoint).data?.ended;
      if (ended) return ended;
      const signal = AbortSignal.any([reporter.cancelled, relay.stopping]);
      if (order.listen) {
        const { runListening } = await import('./listening/job.ts');
        return runListening(await contextOf(), order, reporter, signal);
      }
      const work = async (): Promise<JobOutcome> => {
        reporter.started();
        const { runPipeline } = await import('./pipeline.ts');
        return runPipeline(await contextOf(), order, reporter, signal);
      };
      const outcome = await queue.inTurn(signal, (queuePosition) => reporter.progress({ queuePosition }), work);
      relay.stopping.throwIfAborted();
      try {
        // The outcome replaces the stored choice of episodes, which is bulky and may hold a private feed's addresses.
        reporter.saveCheckpoint({ ended: outcome });
        // The first embeddings make search by meaning possible.
        publishStatus(relay);
      } catch (error) {
        relay.log.warn({ err: error }, 'cannot store the outcome of a job');
      }
      return outcome;
    },
    readLog: async () => null,
    estimate: (episodes) =>
      estimateCost(
        relay,
        // The estimate looks only at whether these addresses exist.
        episodes.map(({ durationSeconds, hasTranscript }) => ({
          durationSeconds,
          audioUrl: '',
          transcriptUrls: hasTranscript ? [''] : [],
        })),
      ),
  };
}
