// Scores how well a sentence would read as an insight, away from the conversation around it.
import type { Language } from '../text/language.ts';
import { rarityOf } from '../text/lexicon.ts';
import { wordSet } from '../text/word-set.ts';
import { isStopWord, type Word } from '../text/words.ts';
import { isNominal, mainClauseOf, restartsIn, type Clause } from './grammar.ts';

/** A sentence that opens with one of these words depends on the sentence before it. */
const DEPENDENT_OPENERS =
  wordSet(`it this that these those they them he she his her their its which who whose because cause cuz or
  nor than such here either otherwise instead same another other both each whereas where what how why let not partly
  about speaking and but so then though until including eventually later more too kind sort far similar similarly`);
const POINTING = wordSet('this these those he she him his her here');
const VAGUE = wordSet(
  'thing things stuff something whatever whatnot somewhere somehow blah etc cetera guy guys one ones lot bit',
);
const UNFINISHED = wordSet(
  'the a an and but or so of to because if like that my your our their is are was i we um uh just very really which when',
);
const CHATTER =
  /\b(?:episode|podcast|the show|listeners?|(?:talk|talked|talking|chat|ask|asked) (?:a (?:little )?bit )?(?:about|you|to you)|tell (?:us|me)|let['’]s|let me|(?:you|we|I)(?:['’]ve)? (?:just |already )?(?:mentioned|said|brought up|cover\w*)|(?:said|mentioned) (?:earlier|before)|I (?:don['’]t|do not|can['’]t) (?:know|remember)|not sure|(?:I['’]m|we['’]re) (?:going|gonna|excited|curious|glad|sorry|talking)|I (?:want|wanted) to|shout[- ]?out|congrat\w+|on (?:the|my) screen|scroll\w*|click\w*|next (?:week|time)|I['’]ll|we['’]ll|recording|doing right now|today(?:['’]s| is| we)|says|audience|our (?:conversation|guests?)|what you['’]re saying|start (?:off )?with your|(?:was|were|['’]s|['’]re|['’]m) like|oh|hey|yeah|okay|wow|gosh|sorry|unintelligible|inaudible|crosstalk)\b/i;
const EMPTY_SUBJECT =
  /^it(?:['’]s| is| can be) (?:\w+ ){0,2}(?:important|hard|harder|easy|easier|difficult|better|possible|impossible|tough|useful|helpful) (?:to|for|that) /i;
const CLEFT = /^what (?:\S+ ){2,8}?(?:is|was)\b/i;
const CLAIMS: [RegExp, number][] = [
  [/\b(?:because|which means|that means|so that|the reason|as a result|leads? to|depends on|in order to)\b/i, 0.8],
  [
    /\b(?:important|essential|crucial|critical|the key|matters?|valuable|powerful|fundamental\w*|hard(?:er)?|difficult|easier)\b/i,
    0.9,
  ],
  [
    /\b(?:problem|challenge|mistake|risk|danger|trade-?off|downside|benefit|advantage|difference|lesson|advice|goal|idea|trick|secret|purpose|hard part)s? (?:\S+ ){0,7}?(?:is|was|are)\b/i,
    1.3,
  ],
  [/\b(?:biggest|hardest|best|worst|easiest|fastest|most \w+|main|number one)\b/i, 0.6],
  [/\b(?:should|must|need to|have to|never|always|tends? to|usually|often|typically|people)\b/i, 0.6],
  [/\b(?:(?:more|less|fewer|\w+er) (?:\w+ ){0,2}than|instead of|rather than|as opposed to|compared to|unlike)\b/i, 0.9],
  [
    /\b(?:turns out|(?:we|I|I['’]ve|we['’]ve) (?:found|learned|realized|realised|discovered)|research|studies|evidence)\b/i,
    0.8,
  ],
  [
    /\b(?:allows?|lets you|enables?|helps?|gives you|makes (?:it|you)|prevents?|reduces?|improves?|requires?|solves?|provides?|means)\b/i,
    0.7,
  ],
  [/\d ?(?:%|x\b)|\b(?:percent|times (?:faster|slower|more)|million|billion)\b/i, 0.7],
];
const FILLER =
  /\b(?:you know|I mean|kind of|sort of|kinda|sorta|(?<!\b(?:would|looks?|feels?|something|I|they|we|you|more|\w+[^iu']s) )like|a little bit|I guess|maybe|probably|pretty|super|cool|awesome|basically|literally|just|whatever|I think|and stuff|and everything|like(?= (?:a|an|the|about|this|we|you|I) ))\b/gi;
const BROKEN = /\w- |--|—|\.\.\.|…|^-|["“”]/g;
const PAST = /ed$|^(?:was|were|had|did|went|got|came|took|made|said|thought|wrote|knew|didn['’]t|wasn['’]t|would)$/;

/** Counts the words that point at something which the sentence has not named. */
function danglingIn(words: Word[]): number {
  const firstNoun = words.findIndex((word) => isNominal(word) && !VAGUE.has(word.lower));
  const firstPlural = words.findIndex(
    (word) =>
      /^(?:people|someone|somebody|everyone)$/.test(word.lower) || (isNominal(word) && word.lower.endsWith('s')),
  );
  return words.filter((word, index) => {
    const [before, next] = [words[index - 1], words[index + 1]];
    const isNamed = (first: number): boolean => first >= 0 && first < index;
    if (word.lower === 'it')
      return (
        !isNamed(firstNoun) && !words.slice(index + 1, index + 5).some(({ lower }, at) => at > 0 && lower === 'to')
      );
    if (word.lower === 'that') {
      const opensClause = words.slice(index + 1, index + 7).some((other) => /VERB|AUX/.test(other.tag) || other.clitic);
      return (
        !opensClause || before?.tag === 'ADP' || (word.tag !== 'SCONJ' && !isNominal(before) && before?.tag !== 'AUX')
      );
    }
    if (word.lower === 'there') return !word.clitic && next?.tag !== 'AUX';
    return /^the(?:y|m|ir)$/.test(word.lower) ? !isNamed(firstPlural) : POINTING.has(word.lower);
  }).length;
}

/** A quick check before scoring: whether the text depends on what came before, or is about the conversation. */
export function needsContext(text: string): boolean {
  return (
    (DEPENDENT_OPENERS.has(/^\p{L}*/u.exec(text)?.[0].toLowerCase() ?? '') &&
      !EMPTY_SUBJECT.test(text) &&
      !CLEFT.test(text)) ||
    CHATTER.test(text)
  );
}

/** Counts the sentence's disqualifying faults. */
function faultsOf(text: string, words: Word[], clause: Clause | null): number {
  return [
    needsContext(text),
    clause === null,
    UNFINISHED.has(words.at(-1)?.lower ?? '') || !/^[\p{L}\d].*[^.][.!]["”']?$/u.test(text),
  ].filter(Boolean).length;
}

/** A named thing or a whole kind ("Small towns", "Pairing") stands alone; "the app" and "I" need the conversation. */
function scoreSubject({ subject, verb }: Clause): number {
  const [first] = subject;
  const tense = PAST.test(verb.lower) ? -0.9 : 0;
  if (first?.lower === 'i') return tense - 1;
  if (!subject.some((word) => (isNominal(word) || word.lower.endsWith('ing')) && !VAGUE.has(word.lower))) return tense;
  const isBare = /^(?:the|my|our)$/.test(first?.lower ?? '') && subject.filter(({ tag }) => tag !== 'ADV').length <= 2;
  return tense + (isBare ? 0 : 1.3);
}

function scoreEnglish(text: string, words: Word[], language: Language): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const content = words.filter((word) => !isStopWord(word, language) && !VAGUE.has(word.lower));
  const substance = content.reduce((sum, { lower }) => sum + Math.min(0.5, rarityOf(lower)), 0);
  const clause = mainClauseOf(words);
  const claims = CLAIMS.reduce((sum, [pattern, weight]) => sum + (pattern.test(text) ? weight : 0), 0);
  return (
    Math.min(2.4, claims) +
    Math.min(1.6, (substance / words.length) * 10) +
    (clause ? scoreSubject(clause) : 0) -
    count(/\bis (?:that |because )?it\b|\b(?:our|my) (?:\w+ )?(?:course|book|product|job)\b/gi) * 0.8 -
    faultsOf(text, words, clause) * 5 -
    danglingIn(words) * 1.6 -
    restartsIn(words) * 1.5 -
    count(FILLER) * 0.8 -
    count(BROKEN) * 2 -
    words.filter(({ lower }) => VAGUE.has(lower)).length * 0.3 -
    Math.min(1.2, count(/\b(?:I|me|my)\b/g) * 0.4) -
    Math.max(0, count(/,/g) - 1) * 0.3
  );
}

/** Scores a sentence in another language by whether it is complete and has a usual mix of content and stop words. */
function scoreOtherLanguage(text: string, words: Word[], language: Language): number {
  const content = words.filter((word) => !isStopWord(word, language)).length / words.length;
  const isComplete = /^[^\p{Ll}].*[^.][.!。！।]["”»]?$/u.test(text) && (text.match(/["“”„«»]/g)?.length ?? 0) % 2 === 0;
  return (
    3 - Math.abs(content - 0.55) * 4 - (isComplete ? 0 : 5) - Math.max(0, (text.match(/,/g)?.length ?? 0) - 3) * 0.4
  );
}

/** Scores a statement: about 2 is fair, 4 is strong, and below -2 is no statement at all. */
export function scoreStatement(text: string, words: Word[], language: Language): number {
  if (words.length < 6 || /[?？؟¿]/.test(text)) return -Infinity;
  const length =
    Math.max(0, 13 - words.length) * 0.3 +
    (words.length < 10 && text.includes(',') ? 1.5 : 0) +
    Math.max(0, words.length - 32) * 0.12;
  return (language.isEnglish ? scoreEnglish : scoreOtherLanguage)(text, words, language) - length;
}
