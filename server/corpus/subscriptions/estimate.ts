import type { Relay } from '../../platform/relay/relay.ts';
import type { FeedEpisode } from '../../understanding/feed.ts';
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
