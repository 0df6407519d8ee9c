import { sha256 } from '../../platform/access/secrets.ts';

/** The `feed_id` that podcast_scraper gives a feed. It leaves out the query, so feeds that differ only there collide. */
export function stackFeedIdOf(url: string): string {
  const bare = url
    .trim()
    .replace(/[?#].*/s, '')
    .replace(/\/+$/, '');
  return `sha256:${sha256(bare.toLowerCase())}`;
}
