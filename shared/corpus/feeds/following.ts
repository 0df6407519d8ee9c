// When a subscription adds new episodes by itself: the rule that the relay applies, beside the words that state it.

export const ADDING = ['free', 'always', 'never'] as const;
export type Adding = (typeof ADDING)[number];

/** More new episodes than this at once are a back catalogue or a rebuilt feed rather than news. */
const MOST_AT_ONCE = 5;

/** Whether new episodes are added unasked. An unknown cost does not count as free. */
export function addsByItself(adding: Adding, episodes: number, estimateUsd: number | null): boolean {
  if (episodes === 0 || episodes > MOST_AT_ONCE) return false;
  return adding === 'always' || (adding === 'free' && estimateUsd === 0);
}

export function addingInWords(adding: Adding): string {
  return {
    free: `New episodes are added by themselves if they are free. Paid ones, or over ${MOST_AT_ONCE} at once, wait in Subscriptions.`,
    always: `New episodes are added by themselves, even if they cost money. Over ${MOST_AT_ONCE} at once wait in Subscriptions.`,
    never: 'New episodes wait for you in Subscriptions.',
  }[adding];
}

/** After this many failed checks in a row a feed counts as failing. */
export const FAILING_AFTER = 3;
