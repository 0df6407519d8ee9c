// What search looks through, and how its hits are filtered and merged, on the phone and the relay alike.
import type { Episode, Segment } from '../../contract/episodes.ts';
import type { Note } from '../../contract/library.ts';
import type { Hit, Origin, Passage } from '../../contract/search.ts';
import { bareText, repeatsAQuote } from '../../corpus/episode.ts';
import { foldText } from '../../platform/text/fold.ts';

export const PASSAGE_TYPES = [
  'topic',
  'person',
  'org',
  'episode',
  'note',
  'insight',
  'summary',
  'quote',
  'transcript',
] as const;
export type PassageType = (typeof PASSAGE_TYPES)[number];

export interface Filters {
  type?: PassageType;
  show?: string;
  /** A date, `YYYY-MM-DD`. */
  since?: string;
  speaker?: string;
  grounded?: boolean;
  limit: number;
}

export const WEIGHTS: Record<PassageType, number> = {
  topic: 1.5,
  person: 1.5,
  org: 1.4,
  episode: 1.5,
  note: 1.4,
  insight: 1.2,
  summary: 1,
  quote: 1,
  transcript: 0.8,
};

export function originOf(episode: Episode): Origin {
  const { title, feedId, feedTitle, publishedAt, source } = episode;
  return {
    episodeTitle: title,
    feedId,
    feedTitle,
    publishedAt,
    fromShowNotes: source === 'show-notes',
    machineTranscript: source === 'speech-to-text',
  };
}

function passage(
  type: PassageType,
  subjectId: string,
  episodeId: string | null,
  text: string,
  more?: Partial<Passage>,
): Passage {
  return { type, subjectId, episodeId, text, speaker: null, startSeconds: null, grounded: false, ...more };
}

export function passagesOfEpisode({ id, title, summary, topics, people, organisations, insights }: Episode): Passage[] {
  return [
    passage('episode', id, id, title),
    ...[summary.text ?? [], summary.bullets].flat().map((text) => passage('summary', id, id, text)),
    ...topics.map((topic) => passage('topic', topic.id, id, topic.label)),
    ...people.map((person) => passage('person', person.id, id, person.name)),
    ...organisations.map((organisation) => passage('org', organisation.id, id, organisation.name)),
    ...insights.flatMap(({ id: insightId, text, grounded, quotes }) => [
      passage('insight', insightId, id, text, {
        grounded,
        speaker: quotes[0]?.speaker ?? null,
        startSeconds: quotes[0]?.startSeconds ?? null,
      }),
      ...quotes.map(({ id: quoteId, text, speaker, startSeconds }) =>
        passage('quote', quoteId, id, text, { grounded, speaker, startSeconds }),
      ),
    ]),
  ];
}

const PASSAGE_LENGTH = { enough: 240, most: 600 };

/**
 * Joins a speaker's cues into passages of a few sentences, so that words on both sides of a cue's end are found. What a
 * machine was unsure of can be found too, but stands apart and is not grounded.
 */
export function passagesOfTranscript(episodeId: string, segments: Segment[]): Passage[] {
  const passages: Passage[] = [];
  for (const { text, speaker, startSeconds, doubtful } of segments) {
    const grounded = !doubtful;
    const last = passages.at(-1);
    const limit = /[.?!。？！]["”]?$/.test(last?.text ?? '') ? PASSAGE_LENGTH.enough : PASSAGE_LENGTH.most;
    if (last && last.speaker === speaker && last.grounded === grounded && last.text.length < limit)
      last.text += ` ${text}`;
    else passages.push(passage('transcript', episodeId, episodeId, text, { speaker, startSeconds, grounded }));
  }
  return passages;
}

export function passageOfNote({ id, text, tags }: Note): Passage {
  return passage('note', id, null, [text, ...tags.map((tag) => `#${tag}`)].join(' ').trim());
}

export function passes(passage: Passage, origin: Partial<Origin> | undefined, filters: Filters): boolean {
  const { type, show, since, speaker, grounded } = filters;
  return (
    (!type || passage.type === type) &&
    (!grounded || passage.grounded) &&
    (!show || origin?.feedId === show) &&
    (!since || (origin?.publishedAt ?? '') >= since) &&
    (!speaker || foldText(passage.speaker ?? '').includes(foldText(speaker)))
  );
}

export const isEntity = ({ type }: Passage): boolean => type === 'topic' || type === 'person' || type === 'org';

/**
 * Whether two passages are the same topic or person, or the same words of one episode, as an insight and its quote are.
 */
export function isDuplicate(a: Passage, b: Passage): boolean {
  if (isEntity(a) || isEntity(b)) return a.type === b.type && a.subjectId === b.subjectId;
  if (!a.episodeId || a.episodeId !== b.episodeId || a.type === 'episode' || b.type === 'episode') return false;
  const [shorter, longer] = a.text.length < b.text.length ? [a, b] : [b, a];
  if (a.startSeconds !== null && a.startSeconds === b.startSeconds)
    return repeatsAQuote({ ...shorter, quotes: [longer] });
  return bareText(longer.text).includes(bareText(shorter.text));
}

/**
 * Takes hits best first, and returns up to `limit`. Duplicates merge into the type that comes first in `PASSAGE_TYPES`.
 */
export function mergeHits<Merged extends Hit>(hits: Iterable<Merged>, limit: number): Merged[] {
  const merged: Merged[] = [];
  for (const hit of hits) {
    const at = merged.findIndex((earlier) => isDuplicate(earlier, hit));
    const earlier = merged[at];
    if (!earlier && merged.length >= limit) break;
    if (!earlier) merged.push(hit);
    else if (PASSAGE_TYPES.indexOf(hit.type) < PASSAGE_TYPES.indexOf(earlier.type))
      merged[at] = { ...hit, score: earlier.score };
  }
  return merged;
}
