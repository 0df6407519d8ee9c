// Picks the statements that are most worth reading: strong on their own, on the episode's subject, and unlike each other.
import type { Person, Topic } from '../../../../shared/contract/episodes.ts';
import type { Material, Sentence } from '../material.ts';
import { isCallToAction, isRoutine } from '../promotion.ts';
import type { Language } from '../text/language.ts';
import type { Span } from '../text/sentences.ts';
import { isStopWord, wordsOf, type Word } from '../text/words.ts';
import { keyOf, phrasesOf } from '../topics/phrases.ts';
import type { FoundInsight } from '../understanding.ts';
import { focusOf } from './focus.ts';
import { penaltyOf } from './penalties.ts';
import { needsContext, scoreStatement } from './score.ts';
import { partsOf, statementsIn, tidied } from './statement.ts';

export const LEAST_INSIGHTS = 5;
export const MAX_INSIGHTS = 10;
const MAX_FROM_NOTES = 4;
const SHORTLIST = 140;
/** Beyond the first five, only statements this good are kept. */
const STRONG = 5;
/** A transcript of this many characters has five statements, even if nobody punctuated them. */
const FULL_EPISODE = 4000;
/** A long episode opens with about this much trailer and welcome. */
const OPENING = 1200;
const PITCH = 900;

interface Statement {
  text: string;
  words: Word[];
  /** The statement's span in the speech, or null for a statement from the notes. */
  span: Span | null;
  score: number;
}

interface Candidate extends Statement {
  topicIds: string[];
  content: Set<string>;
}

export function topicIdsIn(words: Word[], topics: Topic[], language: Language): string[] {
  const keys = new Set(phrasesOf(words, language).map(({ key }) => key));
  return topics.filter(({ label }) => keys.has(keyOf([label.toLowerCase()], language))).map(({ id }) => id);
}

/** Only a full episode in English has enough statements, and known grammar, for the stricter checks. */
const isFullEnglishEpisode = ({ language, speech }: Material): boolean =>
  language.isEnglish && speech.text.length >= FULL_EPISODE;

function statementsOf(sentence: Sentence & { start?: number }, material: Material, isStrict: boolean): Statement[] {
  const { language } = material;
  if (sentence.isAside || sentence.words.length < (isStrict ? 8 : 6)) return [];
  const spans: Span[] = language.isEnglish ? statementsIn(sentence.text) : [[0, sentence.text.length]];
  if (isFullEnglishEpisode(material)) spans.push(...partsOf(sentence.text, spans));
  return spans.flatMap(([from, to], index) => {
    const verbatim = sentence.text.slice(from, to);
    if (isStrict && language.isEnglish && needsContext(verbatim)) return [];
    const tidy = language.isEnglish ? tidied(verbatim) : verbatim;
    const text = to < sentence.text.length ? `${tidy}.` : tidy;
    const words =
      tidy.length === verbatim.length
        ? sentence.words.filter(({ start }) => start >= from && start < to)
        : wordsOf(
            text,
            language,
            sentence.words.filter(({ start }) => start >= from),
          );
    const score = scoreStatement(text, words, language) - (verbatim.length - tidy.length) / 40 - (index > 0 ? 0.4 : 0);
    const span: Span | null = sentence.start === undefined ? null : [sentence.start + from, sentence.start + to];
    return score === -Infinity ? [] : { text, words, span, score };
  });
}

const contentOf = (words: Word[], language: Language): Set<string> =>
  new Set(words.filter((word) => !isStopWord(word, language)).map(({ lower }) => lower));

const overlapOf = (a: Set<string>, b: Set<string>): number =>
  [...a].filter((word) => b.has(word)).length / Math.max(1, Math.min(a.size, b.size));

/** What a candidate loses by saying again what `taken` says, or by coming from the same minute. */
function redundancy(one: Candidate, taken: Candidate): number {
  const overlap = overlapOf(one.content, taken.content);
  const gap = one.span && taken.span ? Math.max(one.span[0] - taken.span[1], taken.span[0] - one.span[1]) : Infinity;
  return overlap > 0.8 || gap < 0 ? Infinity : overlap * 2 + (gap < 500 ? 0.5 : 0);
}

function pick(candidates: Candidate[], most: number, floor: number): Candidate[] {
  let rest = candidates.map((one) => ({ one, value: one.score }));
  const taken: Candidate[] = [];
  while (taken.length < most && rest.length > 0) {
    const { one, value } = rest.reduce((a, b) => (b.value > a.value ? b : a));
    if (value === -Infinity || one.score < (taken.length < LEAST_INSIGHTS ? floor : STRONG)) break;
    taken.push(one);
    rest = rest
      .filter((other) => other.one !== one)
      .map((other) => ({ ...other, value: Math.min(other.value, other.one.score - redundancy(other.one, one)) }));
  }
  return taken;
}

/** Weighs the best-made statements by what they are about. */
function weighed(
  statements: Statement[],
  material: Material,
  topics: Topic[],
  people: Person[],
  summary: string,
): Candidate[] {
  const { language, speech, said, outline, feed, heardOnce } = material;
  const focus = focusOf(material, topics);
  const summarised = contentOf(wordsOf(summary, language), language);
  const present = new Set(people.flatMap(({ name, role }) => (role === 'mentioned' ? [] : name.split(' '))));
  const show = feed.title.replace(/^the | (?:podcast|show)$/gi, '');
  const isLong = speech.text.length > OPENING * 10;
  const calls = said.flatMap(({ text, start }) => (isCallToAction(text) ? start : []));
  const positionScore = (start: number, content: Set<string>): number => {
    if (isLong && (start < OPENING || overlapOf(content, summarised) > 0.75)) return -3;
    // An advertisement that nobody announces still ends by sending the listener somewhere.
    if (isLong && calls.some((call) => call > start && call - start < PITCH)) return -2.5;
    return start < speech.text.length * 0.1 && isLong && outline.length === 0 ? -0.7 : 0;
  };
  const subjectScore = (words: Word[], topicIds: string[]): number => {
    const rank = topics.findIndex(({ id }) => id === topicIds[0]);
    const opensWithTopic = topicIdsIn(words.slice(0, 5), topics, language).length > 0;
    const topical = rank < 0 ? 0 : 1.2 - rank * 0.08 + (topicIds.length > 1 ? 0.3 : 0) + (opensWithTopic ? 0.5 : 0);
    return focus.centralityOf(words) * 2 + topical - focus.misheardIn(words) * 1.4;
  };
  const isTopical = (words: Word[]): boolean => topicIdsIn(words, topics, language).length > 0;
  return statements
    .toSorted((a, b) => b.score - a.score)
    .slice(0, SHORTLIST)
    .filter(({ text }) => !language.isEnglish || !heardOnce?.hasStrayWord(text))
    .map((one) => {
      const [topicIds, content] = [topicIdsIn(one.words, topics, language), contentOf(one.words, language)];
      const isAboutShow =
        one.words.some(({ text }) => present.has(text)) || (show.includes(' ') && one.text.includes(show));
      const position = one.span ? positionScore(one.span[0], content) - (isAboutShow ? 5 : 0) : 0;
      const penalty = isFullEnglishEpisode(material) ? penaltyOf(one.text, one.words, isTopical) : 0;
      return { ...one, topicIds, content, score: one.score + subjectScore(one.words, topicIds) + position - penalty };
    });
}

export function findInsights(
  material: Material,
  topics: Topic[],
  people: Person[],
  summary: string | null,
): FoundInsight[] {
  const { said, written, speech } = material;
  const prose = written.filter(
    ({ text, line }) => line.section === null && !line.isHeading && !isRoutine(text) && text !== material.episode.title,
  );
  const gather = (isStrict: boolean): Statement[] =>
    (said.length > 0 ? said : prose).flatMap((sentence: Sentence) => statementsOf(sentence, material, isStrict));
  const promising = gather(true);
  const statements = promising.length >= LEAST_INSIGHTS * 4 ? promising : gather(false);
  const candidates = weighed(statements, material, topics, people, summary ?? '');
  let taken: Candidate[];
  if (said.length > 0) taken = pick(candidates, MAX_INSIGHTS, speech.text.length >= FULL_EPISODE ? -Infinity : 0);
  else {
    const unsaid = pick(
      candidates.filter(({ text }) => !summary?.includes(text.slice(1, -1))),
      MAX_FROM_NOTES,
      1,
    );
    taken = unsaid.length > 0 ? unsaid : pick(candidates, 1, 1);
  }
  return taken.map(({ text, span, score, topicIds }) => ({
    text,
    grounded: span !== null,
    confidence: Math.round(Math.min(span ? 0.95 : 0.5, Math.max(0.1, 0.3 + score / 11)) * 100) / 100,
    topicIds,
    quotes: span ? [speech.quote(span)] : [],
  }));
}
