// A job that listens to episodes of the library, newest first. The corpus records which are done, and the audio cache
// how far the others have come, so the job can stop at any moment and go on later.
import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import PQueue from 'p-queue';
import { newestFirst } from '../../../../../shared/corpus/feeds/order.ts';
import { messageOf, Problem } from '../../../../../shared/platform/problem.ts';
import { perRelay } from '../../../../platform/relay/relay.ts';
import { holdingAudio, touchAudio, trimAudioCache } from '../../../listening/audio-cache.ts';
import { listenerOf } from '../../../listening/listener.ts';
import { knownSpeed, recordSpeed } from '../../../listening/speed.ts';
import { episodeIdFor } from '../../../mirror/ids.ts';
import { refreshMirror } from '../../../mirror/mirror.ts';
import type { JobOrder, JobOutcome, JobReporter } from '../../stack.ts';
import { choiceSchema } from '../checkpoint.ts';
import { diskFaultOf, type EpisodeWork, type PipelineContext } from '../episode-work.ts';
import { JobQueue } from '../job-queue.ts';
import { watchObstacles } from '../obstacles.ts';
import { progressOf } from '../progress.ts';
import { prepareRunFolder } from '../run-folder.ts';
import { chooseAsked, namesAnotherLanguage } from './choose.ts';
import { listeningOutcomeOf, listeningProgressOf, Speedometer, type Tallied } from './tally.ts';
import { noteUnheard, upgradeEpisode, type Failure, type Upgrade } from './upgrade.ts';

const MOST_EPISODES_AT_ONCE = 8;
/** After this many episodes of a show have failed in the same way, and none has been heard, the rest are not tried. */
const ENOUGH_FAILURES = 3;

type Step = EpisodeWork & Tallied & { publishedAt: string | null; failure?: Failure };

/** Jobs for one episode have a queue of their own, so that a tap does not wait behind a whole show. */
const turnsOf = perRelay(() => ({ one: new JobQueue(), many: new JobQueue() }));
/** Two jobs may want one episode. The second waits, and then finds it done. */
const claimsOf = perRelay(() => new Map<string, JobQueue>());

async function planSteps(
  context: PipelineContext,
  order: JobOrder,
  reporter: JobReporter,
  signal: AbortSignal,
): Promise<Step[]> {
  const { corpus } = context;
  const choice =
    choiceSchema.safeParse(order.checkpoint).data ?? (await chooseAsked(context, order, { reporter, signal }));
  if (!order.checkpoint) reporter.saveCheckpoint(choice);
  const existing = await corpus.byId();
  const steps: Step[] = [];
  for (const batch of choice.batches) {
    const runFolder = await corpus.exclusively(() => prepareRunFolder(corpus.root, batch.show));
    for (const episode of batch.episodes) {
      const { key, title, publishedAt, durationSeconds } = episode;
      const id = episodeIdFor(batch.show.stackFeedId, key);
      const version = existing.get(id);
      const failure = version?.own.unheard?.run_id === order.jobId ? version.own.unheard : undefined;
      const state = version?.runId === order.jobId ? 'added' : failure ? 'failed' : 'waiting';
      steps.push({
        jobId: order.jobId,
        id,
        batch,
        episode,
        runFolder,
        publishedAt,
        durationSeconds,
        failure,
        shown: { title, state, episodeId: id, note: failure?.notice ?? null },
        isPartial: state === 'added' && version?.own.partial,
        heardSeconds: state === 'added' ? (durationSeconds ?? 0) : 0,
      });
    }
  }
  return newestFirst(steps);
}

/** The failure that the show's other episodes make all but certain. */
function foregoneFailure({ batch }: Step, steps: Step[]): Failure | undefined {
  const others = steps.filter((step) => step.batch === batch);
  const telling = others.flatMap(({ failure }) =>
    failure?.isHostDown || (failure?.cause === 'not-understood' && namesAnotherLanguage(batch.show)) ? failure : [],
  );
  return telling.length >= ENOUGH_FAILURES && !others.some(({ shown }) => shown.state === 'added')
    ? telling[0]
    : undefined;
}

async function runSteps(
  context: PipelineContext,
  order: JobOrder,
  steps: Step[],
  { reporter, stopped }: { reporter: JobReporter; stopped: AbortSignal },
): Promise<JobOutcome> {
  const { relay } = context;
  const listener = await listenerOf(relay);
  const parts = new PQueue({ concurrency: listener.atOnce });
  const [speedometer, atBudget, halt, began] = [new Speedometer(), new Set<Step>(), new AbortController(), Date.now()];
  const signal = AbortSignal.any([stopped, halt.signal]);
  setMaxListeners(0, signal);
  const report = (): void =>
    reporter.progress({
      ...progressOf(steps.map(({ shown }) => shown)),
      paused: atBudget.size > 0,
      listening: listeningProgressOf(steps, speedometer.speed() ?? knownSpeed(relay)),
    });

  const upgrade = (step: Step, place: number, log: (line: string) => void): Promise<Upgrade> =>
    upgradeEpisode(context, step, {
      order,
      signal,
      log,
      hear: (input) => {
        const task = { id: `${step.jobId}-${place}-${input.part.from}-${input.part.to}`, input: () => input };
        return parts.add(() => listener.run(task, { signal }), { priority: -place });
      },
      onProgress: ({ heard, total, fresh }) => {
        Object.assign(step, { heardSeconds: heard, durationSeconds: total });
        speedometer.heardSeconds += fresh;
        report();
      },
      onWait: (waiting) => {
        atBudget[waiting ? 'add' : 'delete'](step);
        report();
      },
    });

  const runStep = async (step: Step, place: number): Promise<void> => {
    const { id, shown } = step;
    if (signal.aborted || shown.state !== 'waiting') return;
    const log = (line: string): void => reporter.log(`${shown.title}: ${line}`);
    shown.state = 'working';
    report();
    try {
      const foregone = foregoneFailure(step, steps);
      const claim = claimsOf(relay).get(id) ?? claimsOf(relay).set(id, new JobQueue()).get(id)!;
      const result = await (foregone
        ? noteUnheard(context, step, foregone)
        : claim.inTurn(
            signal,
            () => undefined,
            () => holdingAudio(relay, id, () => upgrade(step, place, log)),
          ));
      if ('failure' in result) {
        step.failure = result.failure;
        refreshMirror(relay).catch(() => undefined);
        throw new Error(result.failure.notice);
      }
      Object.assign(shown, { state: 'added', note: result.notice });
      step.isPartial = result.isPartial;
      step.heardSeconds = step.durationSeconds ?? 0;
      // When a job brings more audio than the cache holds, its oldest episodes are the first to go.
      await touchAudio(relay, id, new Date(began - place * 1000));
      await trimAudioCache(relay);
    } catch (error) {
      const fault = error instanceof Problem && error.code === 'cannot-listen' ? error.message : diskFaultOf(error);
      if (fault) halt.abort(fault);
      if (signal.aborted) return;
      Object.assign(shown, { state: 'failed', note: messageOf(error) });
      log(messageOf(error));
    }
    report();
  };

  reporter.started();
  const watch = watchObstacles(listener, reporter);
  // One episode more than there are listeners, so that the next is downloaded while the others are heard.
  const limit = pLimit(Math.min(listener.atOnce + 1, MOST_EPISODES_AT_ONCE));
  await Promise.all(steps.map((step, place) => limit(runStep, step, place)));
  watch.abort();
  stopped.throwIfAborted();
  const speed = speedometer.speed();
  if (speed && steps.every(({ shown }) => shown.state === 'added')) recordSpeed(relay, speed);
  return listeningOutcomeOf(steps, halt.signal.reason as string | undefined);
}

/** Rejects when it is stopped, for whatever reason. */
export async function runListening(
  context: PipelineContext,
  order: JobOrder,
  reporter: JobReporter,
  stopped: AbortSignal,
): Promise<JobOutcome> {
  const { relay } = context;
  const steps = await planSteps(context, order, reporter, stopped);
  const listening = listeningProgressOf(steps, knownSpeed(relay));
  reporter.progress({ ...progressOf(steps.map(({ shown }) => shown)), listening });
  return turnsOf(relay)[steps.length > 1 ? 'many' : 'one'].inTurn(
    stopped,
    (queuePosition) => reporter.progress({ queuePosition }),
    () => runSteps(context, order, steps, { reporter, stopped }),
  );
}
