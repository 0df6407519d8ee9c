/** What "the newest N" means everywhere: by date, then the undated; ties keep the feed's order. */
export function newestFirst<Episode extends { publishedAt: string | null }>(episodes: Episode[]): Episode[] {
  const dated = episodes.map((episode) => ({ episode, at: Date.parse(episode.publishedAt ?? '') || -8e15 }));
  return dated.sort((a, b) => b.at - a.at).map(({ episode }) => episode);
}
