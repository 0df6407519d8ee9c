// Just enough English grammar to tell a statement from a fragment, and to find what it is about.
import { wordSet } from '../text/word-set.ts';
import { isNegated, type Word } from '../text/words.ts';

const LONGEST_SUBJECT = 14;
const SUBJECT_PRONOUNS = wordSet('i you we they he she');
const RELATIVES = wordSet('that which who where when why how what whether if');
const OPENERS = wordSet(
  'if when whenever once while although though since unless after before because as even despite unlike',
);
const NON_FINITE = wordSet('be been being having gonna given taken done known written driven shown seen');

export interface Clause {
  subject: Word[];
  verb: Word;
}

export const isNominal = (word: Word | undefined): boolean => word?.tag === 'NOUN' || word?.tag === 'PROPN';
const isVerbal = (word: Word | undefined): boolean => word?.tag === 'AUX' || word?.tag === 'VERB';
const hasVerbClitic = (word: Word): boolean => word.clitic !== '' && (word.clitic !== 's' || !isNominal(word));
const followsPause = (words: Word[], at: number): boolean => at > 0 && !words[at]?.joined && !words[at - 1]?.clitic;

function isFinite(words: Word[], at: number): boolean {
  const word = words[at]!;
  if (hasVerbClitic(word) || isNegated(word.lower)) return true;
  // The tagger takes a verb for a plural in "insulation matters more" and "a heap needs the air".
  const isAfterOne = word.joined && isNominal(words[at - 1]) && !words[at - 1]?.lower.endsWith('s');
  if (
    word.tag === 'NOUN' &&
    word.lower.endsWith('s') &&
    isAfterOne &&
    words[at + 1]?.joined &&
    /^(?:an?|the|more|less|most|your|its)$/.test(words[at + 1]!.lower)
  )
    return true;
  if (!isVerbal(word) || word.lower.endsWith('ing') || NON_FINITE.has(word.lower)) return false;
  const before = words.slice(0, at).findLast(({ tag, lower }) => tag !== 'ADV' && lower !== 'not');
  if (!before || before.lower === 'to' || /^(?:the|an?|of|and|or)$/.test(before.lower)) return false;
  if (word.tag === 'VERB' && (before.tag === 'AUX' || hasVerbClitic(before) || isNegated(before.lower))) return false;
  // "A tool built by volunteers" has no verb of its own.
  return (
    !(
      isNominal(before) &&
      /(?:ed|built|made)$/.test(word.lower) &&
      /^(?:by|on|with|for|in|to)$/.test(words[at + 1]?.lower ?? '')
    ) && word.lower !== 'called'
  );
}

function clauseFrom(words: Word[], start: number): Clause | null {
  let isInRelative = words[start]?.lower === 'what';
  for (let at = start; at < Math.min(words.length - 2, start + LONGEST_SUBJECT); at++) {
    const word = words[at]!;
    if (at > start && followsPause(words, at)) return null;
    if (at > start && (RELATIVES.has(word.lower) || SUBJECT_PRONOUNS.has(word.lower))) isInRelative = true;
    if (at === start && isVerbal(word) && !word.lower.endsWith('ing') && !hasVerbClitic(word)) return null;
    if (!isFinite(words, at)) continue;
    if (!isInRelative) return { subject: words.slice(start, hasVerbClitic(word) ? at + 1 : at), verb: word };
    isInRelative = false;
  }
  return null;
}

/** The subject and verb of the main clause, past any opening phrase. Null for a fragment or an imperative. */
export function mainClauseOf(words: Word[]): Clause | null {
  const [first] = words;
  if (!first) return null;
  const isOpener = OPENERS.has(first.lower) || first.tag === 'ADP';
  if (!isOpener)
    return clauseFrom(words, first.tag === 'ADV' && /ly$|^(?:sometimes|often|maybe|today)$/.test(first.lower) ? 1 : 0);
  for (let at = 2; at < words.length; at++) {
    const start = words[at]?.lower === 'then' && words[at - 1]?.lower !== 'and' ? at + 1 : at;
    const word = words[start];
    if (
      !word ||
      (start === at && !followsPause(words, at)) ||
      OPENERS.has(word.lower) ||
      /CONJ|ADP/.test(word.tag) ||
      word.lower === 'which'
    )
      continue;
    const clause = clauseFrom(words, start);
    if (clause) return clause;
  }
  return null;
}

/** Counts signs that the speaker broke off and began again: clauses that nothing joins, and words said twice. */
export function restartsIn(words: Word[]): number {
  let [restarts, isJoined, lastVerb] = [0, true, ''];
  const pairs = new Set<string>();
  words.forEach((word, at) => {
    const before = words[at - 1];
    if (/CONJ/.test(word.tag) || RELATIVES.has(word.lower) || OPENERS.has(word.lower) || word.lower === 'so')
      isJoined = true;
    else if (isFinite(words, at)) {
      const opensClause =
        followsPause(words, at) || followsPause(words, at - 1) || (hasVerbClitic(word) && !isNominal(before));
      const isSecondCopula = word.lower === 'is' && lastVerb === 'is';
      const isSpliced = hasVerbClitic(word) && lastVerb === 'is' && (before?.tag === 'ADV' || followsPause(words, at));
      if (!isJoined && (isSecondCopula || isSpliced || (opensClause && !OPENERS.has(words[0]?.lower ?? ''))))
        restarts++;
      lastVerb = word.lower;
      isJoined = false;
    }
    const pair = `${before?.lower} ${word.lower}`;
    if (pairs.has(pair))
      restarts += words.slice(Math.max(0, at - 2), at).some((_, back) => followsPause(words, at - back - 1)) ? 1 : 0.5;
    pairs.add(pair);
    // Nothing ends on an article or a preposition before a comma, and no article comes before a verb or a pronoun.
    if (before && /^(?:the|an?|my|your|our)$/.test(before.lower) && /AUX|PRON|DET|ADP|CONJ/.test(word.tag)) restarts++;
    if (
      before &&
      followsPause(words, at) &&
      (/DET|ADP|AUX|PART|CONJ/.test(before.tag) || /^(?:i|we|they)$/.test(before.lower))
    )
      restarts += 0.7;
  });
  return restarts;
}

/** Counts clauses that open and never get a verb: "but because some other reason". */
export function verblessClausesIn(words: Word[]): number {
  // The tagger takes many a verb for a plural.
  const mayBeVerb = (word: Word): boolean => isVerbal(word) || word.clitic !== '' || /(?:ed|[^s]s)$/.test(word.lower);
  return words.filter(
    ({ lower }, at) =>
      /^(?:because|if|whether|which|where|although|how)$/.test(lower) &&
      words[at + 1]?.lower !== 'of' &&
      !words.slice(at + 1).some(mayBeVerb),
  ).length;
}
