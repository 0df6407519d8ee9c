import type { Choice } from '../../../shared/contract/previews.ts';
import { audioSecondsOf } from '../../../shared/corpus/job.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { FeedEpisode } from '../../understanding/feed.ts';
import { currentPlan } from '../../understanding/models/plan.ts';
import { knownSpeed } from '../listening/speed.ts';
import { stackOf } from '../stack/current.ts';

/** What the episodes would cost in US dollars, or null when the stack cannot tell. */
export function estimateOf(
  relay: Relay,
  episodes: Pick<FeedEpisode, 'durationSeconds' | 'transcriptUrls'>[],
): number | null {
  return stackOf(relay).estimate(
    episodes.map(({ durationSeconds, transcriptUrls }) => ({
      durationSeconds,
      hasTranscript: transcriptUrls.length > 0,
    })),
  );
}

/** What a follow-up job would listen to, of these episodes. They are given newest first. */
export function listeningEstimateOf(relay: Relay, episodes: FeedEpisode[]): Choice['listening'] {
  if (!stackOf(relay).status().can.listen || currentPlan(relay)?.speech) return null;
  const unheard = episodes
    .filter(({ audioUrl, transcriptUrls }) => audioUrl && transcriptUrls.length === 0)
    .slice(0, relay.settings.EARSHOT_LISTEN_EPISODES);
  if (unheard.length === 0) return null;
  const [audioSeconds, speed] = [audioSecondsOf(unheard), knownSpeed(relay)];
  return { episodes: unheard.length, audioSeconds, seconds: audioSeconds && speed && Math.ceil(audioSeconds / speed) };
}
