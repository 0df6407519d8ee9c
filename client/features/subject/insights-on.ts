import type { Episode, Insight } from '../../../shared/contract/episodes.ts';
import { foldText } from '../../../shared/platform/text/fold.ts';
import type { Mention } from '../../common/library/related.ts';

/** Scripts with spaces between words: there, "Go" must not be found in "good". */
const WORD_LETTER = '[\\p{Script=Latin}\\p{Script=Cyrillic}\\p{Script=Greek}\\p{N}]';

/** The insights of an episode that a person voiced, or that are about a topic, person or organisation, in that order. */
export function insightsOn({ id, label }: Mention, { insights }: Episode): Insight[] {
  const escaped = foldText(label).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const name = new RegExp(`(?<!${WORD_LETTER})${escaped}s?(?!${WORD_LETTER})`, 'u');
  const names = ({ text }: { text: string }): boolean => name.test(foldText(text));
  const voiced: Insight[] = [];
  const about: Insight[] = [];
  for (const insight of insights) {
    const own = insight.quotes.filter(({ speakerId }) => speakerId === id);
    if (own.length > 0) voiced.push({ ...insight, quotes: own });
    else if (insight.topicIds.includes(id) || names(insight) || insight.quotes.some(names)) about.push(insight);
  }
  return [...voiced, ...about];
}
