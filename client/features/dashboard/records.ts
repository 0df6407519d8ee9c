import type { StackStatus } from '../../../shared/contract/stack.ts';
import type { EpisodeCard } from '../../../shared/corpus/episode.ts';
import type { Subscription } from '../../../shared/corpus/feeds/subscription.ts';
import type { Job } from '../../../shared/corpus/job.ts';
import type { Budget, Cost } from '../../../shared/understanding/budget.ts';

/** What the dashboard is computed from. */
export interface Records {
  now: number;
  cards: EpisodeCard[];
  /** Those of the last `DAYS` days, oldest first, as are the costs. */
  jobs: Job[];
  costs: Cost[];
  subscriptions: Subscription[];
  budget: Budget | undefined;
  stack: StackStatus | undefined;
}

export const DAYS = 30;
