// Checks what a model wrote against the episode: a quote or a name counts only if it is really there.
import { slugOf } from '../../../../shared/corpus/ids.ts';
import { oneLine } from '../../transcripts/cue.ts';
import type { Analysis } from '../analyse.ts';
import { LEAST_INSIGHTS, MAX_INSIGHTS, topicIdsIn } from '../insights/insights.ts';
import { MAX_ANALYSED, type Material } from '../material.ts';
import { isPlaceholder } from '../people/cues.ts';
import { MAX_ORGANISATIONS } from '../people/organisations.ts';
import { locatorOf, tokensOf } from '../text/locate.ts';
import { shortened, type Span } from '../text/sentences.ts';
import type { Speech } from '../text/speech.ts';
import { wordsOf } from '../text/words.ts';
import { topicIdOf } from '../topics/phrases.ts';
import { MAX_TOPICS } from '../topics/topics.ts';
import type { Findings, FoundInsight, FoundQuote } from '../understanding.ts';
import type { ModelFindings } from './analyse-with-model.ts';

/** Fewer words than this are in any transcript by chance. */
const SHORTEST_QUOTE = 4;
const MAX_CLAIMS = 60;

const clean = (text: string, length: number): string => shortened(oneLine(text), length);
const unique = <Item extends { id: string }>(items: Item[]): Item[] =>
  items.filter(({ id }, index) => !id.endsWith(':') && items.findIndex((other) => other.id === id) === index);

/** The transcript's own text for each piece of `claimed`. If any piece is not there, none counts. */
function quotesFor(claimed: string, speech: Speech, locate: ReturnType<typeof locatorOf>): FoundQuote[] {
  const find = (text: string): Span[] => {
    const tokens = tokensOf(text);
    for (const [start, end] of tokens.length >= SHORTEST_QUOTE ? locate(tokens) : []) {
      if (!speech.text.slice(start, end).includes('\n'))
        return [[start, end + Number(/[.?!。]/.test(speech.text[end] ?? ''))]];
    }
    return [];
  };
  const whole = [claimed, claimed.replace(/^[^:]{1,40}: /, '')].flatMap(find).slice(0, 1);
  const pieces =
    whole.length > 0
      ? [whole]
      : claimed
          .split(/\[?(?:\.\.\.|…)\]?/)
          .filter((piece) => piece.trim())
          .slice(0, 4)
          .map(find);
  return pieces.every((spans) => spans.length > 0) ? pieces.flat().map((span) => speech.quote(span)) : [];
}

export function groundModelFindings(modelFindings: ModelFindings, material: Material, own: Analysis): Findings {
  const { speech, language, title, written, heardOnce } = material;
  const inSpeech = locatorOf(speech.text.slice(0, MAX_ANALYSED));
  const inNotes = locatorOf([title, ...written].map(({ text }) => text).join('\n'));
  const occurs = (name: string): boolean => [inNotes, inSpeech].some((locate) => !locate(tokensOf(name)).next().done);

  const labels = modelFindings.topics
    .map((label) => clean(label, 60))
    .filter((label) => !language.isEnglish || !heardOnce?.hasStrayWord(label));
  const topics = unique([...labels.map((label) => ({ id: topicIdOf(label, language), label })), ...own.topics]).slice(
    0,
    MAX_TOPICS,
  );
  for (const { name, role } of modelFindings.people.slice(0, MAX_CLAIMS)) {
    if (!isPlaceholder(name) && occurs(name) && !heardOnce?.hasPerson(name, role))
      own.roster.add(clean(name, 80), role, { isMisheard: true });
  }
  const names = modelFindings.organisations
    .slice(0, MAX_CLAIMS)
    .map((name) => clean(name, 80))
    .filter((name) => occurs(name) && !heardOnce?.has(name));

  const claims = modelFindings.insights
    .slice(0, MAX_CLAIMS)
    .flatMap((claim): FoundInsight | [] => {
      const [text, quotes] = [clean(claim.text, 500), quotesFor(claim.quote, speech, inSpeech)];
      const topicIds = topicIdsIn(wordsOf(`${text} ${quotes[0]?.text ?? ''}`, language), topics, language);
      return text
        ? { text, grounded: quotes.length > 0, confidence: quotes.length > 0 ? 0.9 : 0.4, topicIds, quotes }
        : [];
    })
    .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);
  const grounded = claims.filter((claim) => claim.grounded);
  const isNew = ({ quotes }: FoundInsight): boolean =>
    !grounded.some((claim) => claim.quotes[0]?.from.segment === quotes[0]?.from.segment);
  const spare = own.insights
    .filter((insight) => (insight.grounded ? isNew(insight) : claims.length === 0))
    .slice(0, Math.max(0, LEAST_INSIGHTS - grounded.length))
    .map((insight) => ({ ...insight, topicIds: topicIdsIn(wordsOf(insight.text, language), topics, language) }));

  return {
    summary: {
      text: clean(modelFindings.summary, 1200) || own.summary.text,
      bullets: modelFindings.bullets
        .map((bullet) => clean(bullet, 300))
        .filter(Boolean)
        .slice(0, 6),
    },
    topics,
    people: own.roster.people(),
    organisations: unique([...names.map((name) => ({ id: `org:${slugOf(name)}`, name })), ...own.organisations]).slice(
      0,
      MAX_ORGANISATIONS,
    ),
    insights: [...grounded, ...spare, ...claims.filter((claim) => !claim.grounded)].slice(0, MAX_INSIGHTS),
  };
}
