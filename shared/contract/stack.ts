/** What the stack is and can do, as Home and Settings show it. */
export interface StackStatus {
  /** In words, such as "Built in" or "podcast_scraper 2.6.1". */
  label: string;
  /** Why it cannot be used now, or null when it can. */
  problem: { code: string; detail: string } | null;
  can: {
    runFeed: boolean;
    runAllFeeds: boolean;
    runSample: boolean;
    /** Whether a job waits at the daily budget. One that cannot asks before it starts. */
    pauseAtBudget: boolean;
    removeEpisodes: boolean;
    /** Whether the relay's own model profiles and prices apply. */
    useModels: boolean;
    /** Whether `/api/stack/*` leads anywhere. */
    proxy: boolean;
    semanticSearch: boolean;
  };
}
