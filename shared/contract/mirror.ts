/** How the relay's copy of the corpus stands. */
export interface MirrorReport {
  episodes: number;
  /** When a pass last ended well, since the relay started. */
  checkedAt: string | null;
  /** How many episodes the running pass has yet to read. */
  waiting: number;
  /** Why the last pass failed. */
  failure: string | null;
  /** Episodes with a file that could not be read. */
  unreadable: { id: string; title: string; fault: string }[];
}
