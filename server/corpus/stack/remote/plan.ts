// What to ask of the stack for one feed. It can only be told "skip this many, take that many", in the feed's own order,
// and 2.6 pays again for episodes that it has. So the relay works out which are missing, and asks for those stretches.
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import type { FeedEpisode } from '../../../understanding/feed.ts';
import { episodeIdFor, showIdOf } from '../../mirror/ids.ts';
import { entriesOfShow } from '../../mirror/lookup.ts';
import type { JobOrder } from '../stack.ts';

export interface EpisodeRange {
  offset: number;
  length: number;
}

function rangesOf(positions: number[]): EpisodeRange[] {
  const ranges: EpisodeRange[] = [];
  for (const position of positions.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last && last.offset + last.length === position) last.length++;
    else ranges.push({ offset: position, length: 1 });
  }
  return ranges;
}

/** The stack makes up its own id for an episode with no guid, so such a one is known by its title. */
function mirroredAmong(relay: Relay, stackFeedId: string): (episode: FeedEpisode) => boolean {
  const entries = entriesOfShow(relay, showIdOf(stackFeedId));
  const ids = new Set(entries.map(({ stackEpisodeId }) => stackEpisodeId));
  const titles = new Set(
    entries
      .filter(({ stackEpisodeId }) => stackEpisodeId.startsWith('sha256:'))
      .map((entry) => getRecord(relay, 'episodes', episodeIdFor(entry.stackFeedId, entry.stackEpisodeId))?.title),
  );
  return ({ key, guid, title }) => ids.has(key) || (guid ? ids.has(guid) : titles.has(title));
}

export function planOf(relay: Relay, order: JobOrder, episodes: FeedEpisode[], stackFeedId: string): EpisodeRange[] {
  const isMirrored = mirroredAmong(relay, stackFeedId);
  const keys = order.episodeKeys && new Set(order.episodeKeys);
  const wanted = [...episodes.entries()]
    .filter(([, { key }]) => keys?.has(key) ?? true)
    .sort(([, a], [, b]) => (b.publishedAt ?? '').localeCompare(a.publishedAt ?? ''))
    .slice(0, order.maxEpisodes ?? undefined);
  return rangesOf(wanted.filter(([, episode]) => order.redo || !isMirrored(episode)).map(([position]) => position));
}
