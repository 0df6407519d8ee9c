import { episodeIdOf } from '../../../shared/corpus/ids.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { stackOf } from '../../corpus/stack/current.ts';
import { afterKey, pageOf } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { writeAnswer } from '../../understanding/models/answer.ts';
import { currentPlan } from '../../understanding/models/plan.ts';
import { search } from './search.ts';

/** How far a script can page into one search. */
const DEEPEST_HIT = 1000;

export const searchFeature: Feature = {
  routes: [
    route('GET /api/search', async ({ relay, caller, query }) => {
      const { can } = stackOf(relay).status();
      // With the relay's own models a search by meaning is a paid call, and a viewer cannot spend.
      const meaning = can.semanticSearch && (caller.role === 'operator' || !can.useModels);
      const skip = Math.max(0, Number(afterKey(query)) || 0);
      const limit = Math.min(DEEPEST_HIT, skip + query.limit + 1);
      const wordsOf = query.beyondDevice ? 'transcript' : undefined;
      const { items, ...state } = await search(relay, query.q, { ...query, limit }, { meaning, wordsOf });
      if (query.beyondDevice) return { items, next: null, ...state };
      return { ...pageOf(items.slice(skip), query, () => String(skip + query.limit)), ...state };
    }),
    route('GET /api/answers', ({ relay }) => ({ available: Boolean(currentPlan(relay)?.chat) })),
    route('POST /api/answers', async ({ relay, body }) => {
      const quotes = [...new Set(body.quoteIds)].flatMap((id) => {
        const insights = getRecord(relay, 'episodes', episodeIdOf(id) ?? '')?.insights ?? [];
        return insights.flatMap((insight) => insight.quotes).find((quote) => quote.id === id) ?? [];
      });
      if (quotes.length === 0) throw new Problem('not-found', 'None of those quotes is in the corpus.');
      const answer = await writeAnswer(relay, body.question, quotes);
      if (!answer) throw new Problem('no-model', 'No model is set up. Choose one in Settings, under Models.');
      return answer;
    }),
  ],
};
