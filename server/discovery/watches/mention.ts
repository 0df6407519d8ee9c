// Whether an episode mentions what is watched, and the best words to show for it.
import type { Episode, Segment } from '../../../shared/contract/episodes.ts';
import type { Watch } from '../../../shared/contract/watches.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { clock } from '../../../shared/platform/text/format.ts';
import { locatorOf, tokensOf } from '../../understanding/analysis/text/locate.ts';
import { sentencesOf, shortened, type Span } from '../../understanding/analysis/text/sentences.ts';
import { Speech } from '../../understanding/analysis/text/speech.ts';

const MAX_SEARCHED = 1_000_000;
const LONGEST_QUOTE = 300;

export interface Mention {
  /** A quote with its speaker and time, or the publisher's words. Empty when there are none to show. */
  words: string;
  link: string;
}

/** A topic is found in the singular or the plural. A name or a phrase is found as it was typed. */
function spellingsOf({ kind, text }: Pick<Watch, 'kind' | 'text'>): string[][] {
  const tokens = tokensOf(text);
  const last = tokens.at(-1) ?? '';
  if (kind !== 'topic' || last.length < 3 || last === 'news') return [tokens];
  const singulars = [
    last.replace(/ies$/, 'y'),
    last.replace(/(?<=\w{2}[^s])s$/, ''),
    last.replace(/(?<=ss|x|ch|sh)es$/, ''),
  ];
  const plural = /[^aeiou]y$/.test(last)
    ? `${last.slice(0, -1)}ies`
    : /(?:s|x|ch|sh)$/.test(last)
      ? `${last}es`
      : `${last}s`;
  return [...new Set([last, ...singulars, plural])].map((word) => [...tokens.slice(0, -1), word]);
}

function cited(
  text: string,
  { speaker, startSeconds }: Pick<Segment, 'speaker' | 'startSeconds'>,
  episode: Episode,
): string {
  const source = [
    speaker,
    startSeconds === null ? null : clock(startSeconds),
    episode.source === 'speech-to-text' && 'machine transcript',
  ]
    .filter(Boolean)
    .join(', ');
  return `“${shortened(text, LONGEST_QUOTE)}”${source && ` (${source})`}`;
}

/** Reads the transcript once, for any number of watches. */
export function mentionFinder(
  episode: Episode,
  segments: Segment[],
): (watch: Pick<Watch, 'kind' | 'text'>) => Mention | null {
  const speech = new Speech(segments);
  const locate = locatorOf(speech.text.slice(0, MAX_SEARCHED));
  const sentences = speech.sentences(MAX_SEARCHED);
  const spaced = (text: string): string => ` ${tokensOf(text).join(' ')} `;
  const quotes = episode.insights.flatMap(({ id, quotes }) =>
    quotes.map((quote) => ({ id, quote, spaced: spaced(quote.text) })),
  );
  const written = [
    ...sentencesOf(episode.summary.text ?? ''),
    ...episode.summary.bullets,
    ...episode.insights.map(({ text }) => text),
    episode.title,
  ];

  const sentenceAround = ([start, end]: Span): Span => {
    const [from = start, to = end] = [
      sentences.findLast(([first]) => first <= start)?.[0],
      sentences.find(([, last]) => last >= end)?.[1],
    ];
    // In a very long sentence, the words that were asked for must still be within what is shown.
    return [end - from > LONGEST_QUOTE - 20 ? start : from, to];
  };

  return (watch) => {
    const spellings = spellingsOf(watch);
    const isIn = (text: string): boolean => spellings.some((tokens) => text.includes(` ${tokens.join(' ')} `));
    const best = quotes.find((one) => isIn(one.spaced));
    if (best) return { words: cited(best.quote.text, best.quote, episode), link: paths.subject(best.id) };

    const spans = spellings
      .flatMap((tokens) => [...locate(tokens)].slice(0, 20))
      .sort((a, b) => a[0] - b[0])
      .map(sentenceAround);
    const span = spans.find(([start, end]) => end - start > 60) ?? spans[0];
    if (span) {
      const quote = speech.quote(span);
      const link = paths.transcript(
        episode.id,
        quote.startSeconds === null ? { find: watch.text } : { at: String(quote.startSeconds) },
      );
      return { words: cited(quote.text.replaceAll('\n', ' '), quote, episode), link };
    }

    const listed = {
      topic: episode.topics.map(({ label }) => label),
      person: episode.people.map(({ name }) => name),
      phrase: [],
    }[watch.kind];
    const line = written.find((text) => isIn(spaced(text)));
    if (line === undefined && !listed.some((name) => isIn(spaced(name)))) return null;
    return {
      words: shortened((line === episode.title ? null : line) ?? episode.summary.text ?? '', LONGEST_QUOTE),
      link: paths.subject(episode.id),
    };
  };
}
