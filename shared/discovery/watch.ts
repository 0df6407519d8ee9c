export const WATCH_KINDS = ['topic', 'person', 'phrase'] as const;

export const MAX_WATCH_LENGTH = 120;
