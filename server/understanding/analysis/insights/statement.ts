// Extracts the statements in a spoken sentence, without their lead-in words and stumbles.
import type { Span } from '../text/sentences.ts';

const LEAD_IN =
  /^(?:\[[^\]]*\] ?|[-–—] |(?:and|but|so|well|yeah|yes|no|okay|ok|oh|um+|uh+|right|now|then|also|plus|anyway|again|actually|basically|essentially|honestly|obviously|seriously|definitely|certainly|really|just|of course|for sure|in fact|for example|for instance|i mean|you know|i guess|like|the (?:\w+ )?thing is,?(?: that(?= (?:the|a|an|if|when|you|we|there|people|most)\b))?|(?:look|see|first|second|finally|however)(?=,)|(?:i|i do|i really|i just|i also|i still) (?:think|feel like|believe|would say)(?: that(?= (?:the|a|an|if|when|you|we|there|people|one|most)\b))?)(?:[,.…]* |,))+/i;
/**
 * These words are a lead-in only before a comma, since they can also open a statement: "No test is perfect", "Right
 * answers are rare".
 */
const NEEDS_COMMA = /(?:^| )(?:no|right) $/i;
const TAIL =
  /, (?:right|you know|you know what I mean|or whatever|or something(?: like that)?|and (?:stuff|things) like that|and stuff|and so on|I think|I guess)[.?]$/i;
const JOINT = /(?:,| --| —|(?= and so )) (and|so|but) /g;
/** Words that only stress or fill: "actually", "for like ten years", "you kind of need". */
const PADDING =
  /(?<!,| not| an?| matter) (?:actually|basically|honestly|obviously|of course(?= (?:is|are|has|have|can|will|the|an?) ))(?= )|(?<= (?:on|in|of|for|with|at|the)) like(?= )|(?<= (?:is|are|now)) like(?= (?:about|\d+)\b)|(?<=\b(?:to|I|you|we|they|can|just)) (?:kind of|sort of|kinda)(?= )/g;
const SHORTEST = 45;

function afterLeadIn(text: string, start: number): number {
  const leadIn = LEAD_IN.exec(text.slice(start))?.[0] ?? '';
  return start + leadIn.length - (NEEDS_COMMA.exec(leadIn)?.[0].trimStart().length ?? 0);
}

/**
 * The sentence itself, and each clause that talk has chained into it. A clause never ends before a "but", which would
 * leave out what qualifies it.
 */
export function statementsIn(sentence: string): Span[] {
  const joints = sentence.length < 110 ? [] : [...sentence.matchAll(JOINT)];
  const starts = [0, ...joints.map(({ 0: joint, index }) => index + joint.length)].map((start) =>
    afterLeadIn(sentence, start),
  );
  const clauses = starts.map((start): Span => {
    // Only a new subject shows that "and" begins a clause, and is not the end of a list.
    const next = joints.find(
      ({ 0: joint, 1: word, index }) =>
        index > start &&
        word !== 'but' &&
        /^(?:I|we|you|it|that|they|there|so|then)\b/.test(sentence.slice(index + joint.length)),
    );
    return [start, next?.index ?? sentence.length];
  });
  return clauses[0]?.[1] === sentence.length ? clauses : [[starts[0] ?? 0, sentence.length], ...clauses];
}

/**
 * Matches the start of a statement that another one asserts: what follows "because", or "the point is that". Never "the
 * myth is that".
 */
const ASSERTS =
  /(?<!\b(?:not|just|only|maybe|probably|is|was)|n['’]t|['’]s),? because (?!of )|\b(?:thing|point|fact|truth|news|reality|lesson|turns out)(?: is| was)?(?<=is|was|out),?(?: that(?= \S+ \S+))? |(?<=\w) (?:but|so) (?=(?:the|an?|if|when|people|most)\b)/g;
/** Matches the words that trail off after a statement is complete. */
const TRAILS =
  /,? (?:and|or) (?:stuff|whatever|whatnot|so on|things like that|something like that)\b|, (?:which|like|you know|I mean|right|so|and so)\b/;

/** Further candidate spans: the statements inside a sentence, and each statement without its trailing words. */
export function partsOf(sentence: string, statements: Span[]): Span[] {
  const inner = [...sentence.matchAll(ASSERTS)].flatMap(({ 0: opener, index }): Span[] => {
    const outer = statements.findLast(([from, to]) => from <= index && index < to);
    // Under an "if" or a denial, nothing is asserted.
    if (!outer || /\b(?:if|unless|whether|not|never)\b|n['’]t/i.test(sentence.slice(outer[0], index))) return [];
    return [[afterLeadIn(sentence, index + opener.length), outer[1]]];
  });
  const trimmed = [...statements, ...inner].flatMap(([from, to]): Span[] => {
    const at = sentence.slice(from, to).search(TRAILS);
    return at > SHORTEST && !/\b(?:but|not|unless|except)\b|n['’]t|\?/.test(sentence.slice(from + at, to))
      ? [[from, from + at]]
      : [];
  });
  return [...inner, ...trimmed].filter(([from, to]) => to - from > SHORTEST);
}

export function tidied(statement: string): string {
  const text = statement
    .replace(/ ?\[[^\]]{1,30}\]|,? \b(?:um+|uh+|erm?)\b,?/gi, (found) =>
      /unintelligible|inaudible|crosstalk/.test(found) ? found : '',
    )
    .replace(/, (?:you know|I mean|like|well),(?= )/gi, '')
    .replace(/ you know,(?= )/g, '')
    .replace(PADDING, '')
    .replace(/\b((?:[\p{L}'’]+ ){0,2}[\p{L}'’]+)(?:(?:,|-| --)? \1(?![\p{L}'’]|-\p{L}))+/giu, (whole, once: string) =>
      /^(?:had|that|do|very)$/i.test(once) && !/[,-]/.test(whole) ? whole : once,
    )
    .replace(/\b(\p{L}+)- ?(?=\1\p{L})/gu, (whole, start: string) =>
      whole.endsWith(' ') || start.length === 1 ? '' : whole,
    )
    .replace(/\bcuz\b/g, 'because')
    .replace(TAIL, '.')
    .replace(/[,;:]$/, '');
  // Names such as "iPhone" and "e2e" keep their spelling.
  return text.replace(/^\p{Ll}(?!\S*[\p{Lu}\d])/u, (letter) => letter.toUpperCase());
}
