// Penalises a well-formed statement that is garbled, needs the talk around it, or tells a stranger nothing.
import { rarityOf } from '../text/lexicon.ts';
import { wordSet } from '../text/word-set.ts';
import { isCapitalised, type Word } from '../text/words.ts';
import { singularOf } from '../topics/phrases.ts';
import { isNominal, mainClauseOf, verblessClausesIn, type Clause } from './grammar.ts';

type WeightedPattern = [pattern: RegExp, weight: number];

const GARBLED: WeightedPattern[] = [
  // The speaker abandoned a subject or verb and began another: "is really it's", "because can".
  [
    /\b(?:is|are|was) (?:\w+ly |maybe )?(?:it['’]s|that['’]s|I think|instead|me \w+ing|that (?:\w+s) (?:me|you|us))\b/gi,
    2,
  ],
  [/\b(?:because|if|when|and|but|or) (?:is|has|because)\b|\b(?:because|if) (?:can|will)\b|\b(?:will|can) or\b/gi, 2],
  [
    /\b(?:I|we|you|they) (?:\w+ )?(?:I|we|they|you)(?<!\b(?:think|know|say|mean|hope|if|when|that|and|what|how) \w+)\b/g,
    1,
  ],
  [/\b(?:an?) (?:\w+[^sui'’\W]s)(?= (?:or|and|of|that|is|are)\b|[,.])/g, 1.5],
  [/\b(?:not|but|just|even|maybe|actually|with|for|at|as|from|into|than|about)\.$/gi, 1.5],
  [/--|—|\.\.\.|…|\b(\p{L}{1,3})-\1/giu, 2],
  // One clause cannot say "is" twice.
  [
    /^(?:(?!\b(?:that|which|who|what|where|when|how|if|because|and|but|so)\b).)*?\bis\b(?:(?!\b(?:that|which|who|what|where|when|how|if|because|and|but|so|as|since|while)\b).)*\bis\b/gi,
    1.5,
  ],
  // A comma follows a word on which no clause can end.
  [/\b(?:that|which|the|an?|to|of|is|and|have|well|think|it['’]s),/gi, 1.4],
  [/^(?:To \w+ [^,]*$|Going to)/g, 3],
  [/(?<!\b(?:would|looks?|feels?|sounds?|seems?|I|they|we|you|people|more|much|\w+[^iu'’]s),?) like\b/gi, 1],
  [/\b(?:kind|sort)s? of\b|\b(?:a bunch|or something|for some reason|and so|and then|so then)\b/gi, 0.7],
];

const NEEDS_CONTEXT: WeightedPattern[] = [
  [
    /\b(?:this|these|those|here)\b|\b(?:that|such) (?:sense|way|point|case|kind|sort|one)\b|\b(?:in|of|on|at|for|with|to|from|about|having) that\b|\bthat (?:out|up)\b/gi,
    1.4,
  ],
  [
    /\b(?:also|as well(?! as)|another|again|anyway|either way|in the end|the (?:same|other|rest|latter|former))\b/gi,
    1.2,
  ],
  [/\b(?:too|though|instead|either|there|that|then)\.$/gi, 1.5],
  [/\bthe (?:first|second|third|next|last|ones?|different)\b/gi, 0.9],
  // Code or text that is read out loud makes a poor statement.
  [/\b(?:dash|dot|slash|underscore|colon|equals|parenthes[ei]s|brackets?)\b|\b(?:\w-){2}\w\b/gi, 2],
  [
    /\byou['’]re right\b|^you['’]re \w+ing\b|\b(?:people listening|you see)\b|^one is\b|\bof (?:it|them) (?:is|are)\b/gi,
    1.5,
  ],
  [/\b(?:going to|gonna|apparently|I (?:\w+ )?(?:think|guess|love|like|say|feel))\b/gi, 0.8],
];

const SMALL_TALK: WeightedPattern[] = [
  [
    /\b(?:cool|awesome|amazing|interesting|fun|neat|nice|great|weird|crazy|super|excit\w+|popular|definitely|certainly)\b/gi,
    0.7,
  ],
  [/\b(?:stuff|whatever|and so on|just|really|something|somewhere|things?|a lot|so (?:much|many))\b/gi, 0.4],
  [/^there(?:['’]s| is| are| may| was| were)\b/gi, 1.2],
  // These words are about the speakers' own lives and plans.
  [/\b(?:I['’]m|I am|I was|we['’]re|we are|our|my)\b/gi, 0.7],
];

const DEFINES =
  /^(?:is|are) (?:\w+ly )?(?:an?|the|one of the|designed|built|meant|used|when|where|about) |^(?:stands for|refers to|means|lets|allows|helps|works by) /i;
/** "A valve called a mixer" brings its own context. */
const INTRODUCES = /\ban? (?:[\w-]+ ){1,4}(?:called|named|known as) /i;
const SPEAKERS = wordSet('i we my our me');
const PLACEHOLDERS = wordSet('it they them its their');

const weightOf = (patterns: WeightedPattern[], text: string): number =>
  patterns.reduce((sum, [pattern, weight]) => sum + (text.match(pattern)?.length ?? 0) * weight, 0);

const isInformative = ({ tag, lower }: Word): boolean => /NOUN|PROPN|VERB|ADJ/.test(tag) && rarityOf(lower) > 0.2;

/** Counts repeated content words, as in the circular "A garden shed is a shed for the garden". */
function repeatsIn(words: Word[]): number {
  const informative = words.filter(isInformative);
  return informative.length - new Set(informative.map(({ lower }) => singularOf(lower))).size;
}

/** Whether the text ends like "…on most soils, beds": with a second try at its last words, or a list with no "and". */
function hasAfterthought(text: string, words: Word[]): boolean {
  const length = /, ((?:\S+ ){0,4}\S+)$/.exec(text)?.[1]?.split(' ').length ?? 0;
  const tail = length > 0 ? words.slice(-length) : [];
  return (
    tail.length > 0 &&
    !tail.some(({ tag, clitic }) => /VERB|AUX|CONJ/.test(tag) || clitic) &&
    !/^(?:ADP|ADV|PART)$/.test(tail[0]!.tag)
  );
}

/** "Keeping the seeds stored and labelled" only seems to have a verb: "-ing" as a subject takes "is" or "helps". */
const isPhrase = ({ subject, verb }: Clause, words: Word[]): boolean =>
  subject[0]?.tag === 'VERB' &&
  subject[0].lower.endsWith('ing') &&
  verb.tag === 'VERB' &&
  !verb.lower.endsWith('s') &&
  !words.some(({ tag }) => tag === 'AUX');

/** Counts each "that" which points at a noun and opens no clause, as in "gave me that chance". */
const pointersIn = (words: Word[]): number =>
  words.filter(
    ({ lower }, at) =>
      lower === 'that' &&
      words[at + 1]?.tag === 'NOUN' &&
      !words[at + 1]?.lower.endsWith('s') &&
      !isNominal(words[at - 1]) &&
      !/VERB|AUX|NOUN/.test(words[at + 2]?.tag ?? ''),
  ).length;

/** The penalty for a subject that only a listener could identify, such as "the library" or "the first interview". */
function subjectPenalty({ subject }: Clause, words: Word[], isTopical: (words: Word[]) => boolean): number {
  const first = subject[0]?.lower ?? '';
  if (SPEAKERS.has(first)) return first === 'we' ? 0.8 : 1.2;
  if (subject.some(({ lower }) => PLACEHOLDERS.has(lower))) return subject[0] === words[0] ? 1.5 : 1;
  if (first === 'you') return subject[0] === words[0] ? 0.8 : 0;
  const isNamed = isTopical(subject) || subject.slice(1).some(({ text }) => isCapitalised(text));
  if (first !== 'the' || isNamed) return 0;
  return subject.some(({ tag }) => tag === 'ADP') ? 0.4 : 1.3;
}

/** The penalty for an English statement. It is lower for one that says what a topic is or does. */
export function penaltyOf(text: string, words: Word[], isTopical: (words: Word[]) => boolean): number {
  const clause = mainClauseOf(words);
  const subject = clause?.subject ?? [];
  const isOnTopic = subject[0] === words[0] && subject.length <= 4 && isTopical(subject);
  const predicate = words
    .slice(subject.length)
    .map(({ lower }) => lower)
    .join(' ');
  const specifics = new Set(words.filter(isInformative).map(({ lower }) => lower)).size;
  const pronouns = words.filter(({ lower }) => PLACEHOLDERS.has(lower) || SPEAKERS.has(lower)).length;
  return (
    weightOf(GARBLED, text) +
    weightOf(NEEDS_CONTEXT, text) +
    weightOf(SMALL_TALK, text) +
    verblessClausesIn(words) * 2 +
    Math.min(2.4, repeatsIn(words) * 0.6) +
    (hasAfterthought(text, words) ? 1.5 : 0) +
    (clause && !isPhrase(clause, words) ? subjectPenalty(clause, words, isTopical) : 4) +
    (6 - Math.min(8, specifics)) * 0.4 +
    Math.max(0, 16 - words.length) * 0.08 +
    pointersIn(words) * 1.3 +
    Math.max(0, pronouns - 1) * 0.4 +
    Math.max(0, words.length - 26) * 0.1 -
    (isOnTopic && DEFINES.test(predicate) ? 1.2 : 0) -
    (INTRODUCES.test(text) ? 1.2 : 0)
  );
}
