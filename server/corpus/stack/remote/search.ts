// The stack's own index: search by meaning, and episodes that are alike.
import { found } from '../../../platform/http/route.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { episodeIdFor } from '../../mirror/ids.ts';
import { entryAtPath, entryOf } from '../../mirror/lookup.ts';
import type { CorpusEntry, SemanticHit } from '../stack.ts';
import { call, refuseHiddenFailure } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { updateCapabilities } from './diagnose.ts';
import { searchReply, similarReply } from './replies.ts';

const MAX_HITS = 100;
const SIMILAR = 8;

/** The path says which show it is when a feed has an alias; the ids still hold when the index is older than a redo. */
function idsOf(
  relay: Relay,
  path: string | null,
  { feed_id, episode_id }: { feed_id: string | null; episode_id: string | null },
): Pick<CorpusEntry, 'stackFeedId' | 'stackEpisodeId'> | null {
  const entry = path === null ? null : entryAtPath(relay, path);
  const [stackFeedId, stackEpisodeId] = [entry?.stackFeedId ?? feed_id, entry?.stackEpisodeId ?? episode_id];
  return stackFeedId && stackEpisodeId ? { stackFeedId, stackEpisodeId } : null;
}

export async function searchByMeaning(
  relay: Relay,
  q: string,
  limit: number,
  signal: AbortSignal,
): Promise<SemanticHit[]> {
  const location = corpusLocation(relay);
  const query = { path: location.path, q, top_k: Math.min(limit, MAX_HITS) };
  const reply = await call(relay, { route: '/api/search', query, signal }, searchReply);
  location.signal.throwIfAborted();
  if (reply.error === 'no_index' || !reply.error) updateCapabilities(relay, { hasIndex: !reply.error });
  refuseHiddenFailure(reply);
  return reply.results
    .flatMap(({ text, score, metadata }) => {
      const ids = idsOf(relay, metadata.source_metadata_relative_path, metadata);
      return ids ? { ...ids, text, score } : [];
    })
    .sort((a, b) => b.score - a.score);
}

export async function similarEpisodes(
  relay: Relay,
  episodeId: string,
): Promise<{ episodeId: string; score: number }[]> {
  const { path, signal } = corpusLocation(relay);
  const query = { path, metadata_relpath: found(entryOf(relay, episodeId), 'episode').metadataPath, top_k: SIMILAR };
  const reply = await call(relay, { route: '/api/corpus/episodes/similar', query, signal }, similarReply);
  refuseHiddenFailure(reply);
  return reply.items.flatMap((item) => {
    const ids = idsOf(relay, item.metadata_relative_path, item);
    const id = ids && episodeIdFor(ids.stackFeedId, ids.stackEpisodeId);
    return id && entryOf(relay, id) ? { episodeId: id, score: item.score } : [];
  });
}
