import type { SubjectKind } from '../../../../shared/corpus/ids.ts';

/** Each kind of node in words, in the legend's order. */
export const KIND_WORDS: Record<SubjectKind, { one: string; many: string; short: string }> = {
  show: { one: 'show', many: 'shows', short: 'Shows' },
  episode: { one: 'episode', many: 'episodes', short: 'Episodes' },
  topic: { one: 'topic', many: 'topics', short: 'Topics' },
  person: { one: 'person', many: 'people', short: 'People' },
  org: { one: 'organisation', many: 'organisations', short: 'Orgs' },
  insight: { one: 'insight', many: 'insights', short: 'Insights' },
  quote: { one: 'quote', many: 'quotes', short: 'Quotes' },
};

export const KINDS = Object.keys(KIND_WORDS) as SubjectKind[];
