/** Sorts episodes by date, with undated ones last. Ties stay in the feed's order. */
export function newestFirst<Episode extends { publishedAt: string | null }>(episodes: Episode[]): Episode[] {
  const dated = episodes.map((episode) => ({ episode, at: Date.parse(episode.publishedAt ?? '') || -8e15 }));
  return dated.sort((a, b) => b.at - a.at).map(({ episode }) => episode);
}
