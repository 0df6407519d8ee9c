// A search on the relay: by words in its own index, and by meaning where the stack can.
import { setTimeout as delay } from 'node:timers/promises';
import type { Hit, SearchReply } from '../../../shared/contract/search.ts';
import {
  mergeHits,
  originOf,
  passagesOfEpisode,
  passes,
  type Filters,
} from '../../../shared/discovery/search/passages.ts';
import { queryTermsOf } from '../../../shared/discovery/search/terms.ts';
import { messageOf } from '../../../shared/platform/problem.ts';
import { episodeIdFor } from '../../corpus/mirror/ids.ts';
import { stackOf } from '../../corpus/stack/current.ts';
import type { SemanticHit } from '../../corpus/stack/stack.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { indexerOf } from './indexer.ts';

/** How long a search waits for the index or the stack before it answers with what there is. */
const TIMEOUT_MS = 10_000;
/** Duplicates are merged afterwards, so more rows are read than will be given. */
const ROWS_PER_HIT = 5;
const HITS_BY_MEANING = 10;

function hitOf(relay: Pick<Relay, 'db'>, { stackFeedId, stackEpisodeId, text, score }: SemanticHit): Hit[] {
  const episode = getRecord(relay, 'episodes', episodeIdFor(stackFeedId, stackEpisodeId));
  if (!episode) return [];
  const passage = passagesOfEpisode(episode).find((each) => each.text === text) ?? {
    type: episode.hasTranscript ? 'transcript' : 'summary',
    subjectId: episode.id,
    episodeId: episode.id,
    text,
    speaker: null,
    startSeconds: null,
    grounded: episode.hasTranscript,
  };
  return [{ ...passage, ...originOf(episode), score }];
}

async function byMeaning(relay: Relay, query: string, filters: Filters): Promise<Hit[]> {
  const found = await stackOf(relay).searchByMeaning(query, HITS_BY_MEANING, AbortSignal.timeout(TIMEOUT_MS));
  return found.flatMap((hit) => hitOf(relay, hit)).filter((hit) => passes(hit, hit, filters));
}

/**
 * Hits by words come first and score above 1; those by meaning follow and score below it, since the two scales cannot
 * be compared. `wordsOf` narrows only the hits by words.
 */
export async function search(
  relay: Relay,
  query: string,
  filters: Filters,
  { meaning, wordsOf }: { meaning: boolean; wordsOf?: Filters['type'] },
): Promise<Omit<SearchReply, 'next'>> {
  const indexer = indexerOf(relay);
  const similar = meaning ? byMeaning(relay, query, filters).catch(messageOf) : [];
  await Promise.race([indexer.upToDate(), delay(TIMEOUT_MS, null, { ref: false })]);

  const terms = queryTermsOf(query);
  const wide = { ...filters, type: filters.type ?? wordsOf, limit: filters.limit * ROWS_PER_HIT };
  let exact = terms.length > 0 ? indexer.index.search(terms, 'AND', wide) : [];
  if (exact.length === 0 && terms.length > 1 && !wordsOf) exact = indexer.index.search(terms, 'OR', wide);

  const meant = await similar;
  const hits: SearchReply['items'] = [
    ...mergeHits(exact, filters.limit).map((hit) => ({ ...hit, score: 1 + hit.score, by: 'words' as const })),
    ...(typeof meant === 'string' ? [] : meant).map((hit, rank) => ({
      ...hit,
      score: 1 / (rank + 2),
      by: 'meaning' as const,
    })),
  ];
  return {
    items: mergeHits(hits, hits.length),
    pending: indexer.pending,
    meaningProblem: typeof meant === 'string' ? meant : null,
  };
}
