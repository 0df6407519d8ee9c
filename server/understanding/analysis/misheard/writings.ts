// Everything written about an episode and its show, which spells names better than a recogniser does.
import { readNotes } from '../notes.ts';
import { sentencesOf } from '../text/sentences.ts';
import type { EpisodeInput } from '../understanding.ts';

export type Publication = Pick<EpisodeInput, 'feed' | 'episode' | 'context' | 'spellings'>;

/** Where a spelling comes from, the most trusted first. `heard` is the transcript's own commonest spelling. */
export const ORIGINS = ['title', 'notes', 'show', 'heard'] as const;
export type Origin = (typeof ORIGINS)[number];

/** Whether the publisher wrote a spelling for this very episode. */
export const isLocal = (origin: Origin | undefined): boolean => origin === 'title' || origin === 'notes';

export interface Writing {
  /** A sentence, or a name on its own. */
  text: string;
  origin: Origin;
}

const MAX_SPELLINGS = 2000;
const LONGEST = 1000;

/** The most trusted come first. */
export function writingsOf({ episode, feed, context, spellings = [] }: Publication): Writing[] {
  const from = (origin: Origin, texts: string[]): Writing[] =>
    texts.map((text) => ({ text: text.slice(0, LONGEST), origin }));
  const people = [...episode.people, ...feed.people].map(({ name }) => name);
  const notes = [episode.description, feed.description].flatMap(readNotes).flatMap(({ text }) => sentencesOf(text));
  return [
    ...from('title', [episode.title, ...people]),
    ...from('notes', [feed.title, feed.author ?? '', ...notes]),
    ...from('show', [...context.names.map(([name]) => name), ...spellings.slice(0, MAX_SPELLINGS)]),
  ];
}
