export const WATCH_KINDS = ['topic', 'person', 'phrase'] as const;

export interface Watch {
  id: string;
  kind: (typeof WATCH_KINDS)[number];
  text: string;
  /** Only episodes that arrive after this are looked through. */
  createdAt: string;
  /** How many episodes have mentioned it since. */
  matches: number;
  latest: { title: string; link: string; at: string } | null;
}

export const MAX_WATCH_LENGTH = 120;
