// Finds the feeds that a show's web page points to.
import { normalLink } from '../../../shared/corpus/feeds/pasted.ts';
import { appleLinkOf } from './directory.ts';
import { timeSlicer } from './time-slicer.ts';
import { XmlTokens } from './xml-tokens.ts';

const MAX_PAGE = 2 * 2 ** 20;
const FEED_LIKE =
  /\.(rss|xml)$|\/(feed|rss)(\/\w+)?\/?$|[?&](format=rss|feed=)|\/\/(feeds?|rss)\.|^(pcast|itpc|feed):/i;

/**
 * A page's feed links, likeliest first: those that it advertises, then links that look like feeds, then links to Apple
 * Podcasts.
 */
export async function feedLinksOn(html: string, pageUrl: string): Promise<string[]> {
  const [advertised, linked, listed] = [[], [], []] as [string[], string[], string[]];
  const tags = html.slice(0, MAX_PAGE).matchAll(/<(?:link|a|base)\s[^<>]{1,4000}>/gi);
  const slice = timeSlicer();
  let base = pageUrl;
  for (const [tag] of tags) {
    if (slice.isDue()) await slice.pause();
    const token = new XmlTokens(tag).next();
    const href = token?.kind === 'open' && token.attributes.get('href')?.trim();
    const url = href && URL.parse(href, base)?.href;
    if (!url) continue;
    const link = normalLink(url);
    if (token.name === 'base') base = url;
    else if (/(rss|atom)\+xml/i.test(token.attributes.get('type') ?? '')) advertised.push(link);
    else if (token.name === 'a' && appleLinkOf(link)) listed.push(link);
    else if (token.name === 'a' && FEED_LIKE.test(link)) {
      linked.push(link);
    }
  }
  const isComments = (link: string): number => Number(/comments/i.test(link));
  const feeds = [...new Set([...advertised, ...linked])].sort((a, b) => isComments(a) - isComments(b));
  return [...feeds.slice(0, 8), ...listed.slice(0, 1)];
}
