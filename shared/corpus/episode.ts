// What both sides derive from an episode.
import type { Episode, EpisodeCard } from '../contract/episodes.ts';

const TEASER_LENGTH = 240;

export function cardOf(episode: Episode): EpisodeCard {
  const teaser = episode.summary.text ?? episode.summary.bullets[0] ?? null;
  return {
    id: episode.id,
    feedId: episode.feedId,
    feedTitle: episode.feedTitle,
    title: episode.title,
    publishedAt: episode.publishedAt,
    addedAt: episode.addedAt,
    durationSeconds: episode.durationSeconds,
    source: episode.source,
    hasGi: episode.hasGi,
    hasKg: episode.hasKg,
    teaser: teaser && teaser.length > TEASER_LENGTH ? `${teaser.slice(0, TEASER_LENGTH).trimEnd()}…` : teaser,
    insightCount: episode.insights.length,
    groundedCount: episode.insights.filter((insight) => insight.grounded).length,
    quoteCount: new Set(episode.insights.flatMap(({ quotes }) => quotes.map(({ id }) => id))).size,
    topics: episode.topics,
    people: episode.people,
    organisations: episode.organisations,
  };
}

/** Only a text's letters and digits, for telling whether two say the same. */
export const bareText = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Whether an insight only repeats a quote's words, as it does with no model, so that showing both is pointless. */
export function repeatsAQuote({ text, quotes }: { text: string; quotes: { text: string }[] }): boolean {
  return quotes.some((quote) => {
    const said = bareText(quote.text);
    return wordsOf(text).every((word) => said.includes(word));
  });
}
