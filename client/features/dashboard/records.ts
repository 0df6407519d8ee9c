import type { Budget, Cost } from '../../../shared/contract/budget.ts';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';

/** What the dashboard is computed from. */
export interface Records {
  now: number;
  cards: EpisodeCard[];
  /** The jobs of the last `DAYS` days, oldest first, as are the costs. */
  jobs: Job[];
  costs: Cost[];
  subscriptions: Subscription[];
  budget: Budget | undefined;
  stack: StackStatus | undefined;
}

export const DAYS = 30;
