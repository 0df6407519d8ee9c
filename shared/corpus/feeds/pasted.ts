// Finds the links in pasted or shared text. The module is pure, so a phone can use it with no relay.
import { PODCAST } from '../../platform/protocols/capabilities.ts';
import { unescaped } from '../../platform/protocols/uri.ts';

export const MAX_LINKS = 20;

const HOST = String.raw`(?:(?:[\p{L}\p{N}-]+\.)+\p{L}{2,24}|\d+\.\d+\.\d+\.\d+|localhost|\[[\da-f:]+\])(?::\d+)?`;
const BARE_LINK = new RegExp(String.raw`^(?:[^\s:@/]+:[^\s/]+@)?${HOST}(?:[/?].*)?$`, 'iu');
/** A scheme with no slashes after it counts only if it is known, or “Listen:now” would be a link. */
const SCHEME =
  /(?:web\+|antennapod-)?[a-z][a-z\d]{1,30}:\/\/|\b(?:about|file|spotify|sealed|feed|pcast|podcast|itpc):(?=\S)|^show:(?=[\da-f]{12}$)/i;

/** Other apps' subscribe links, each of which ends in the feed's address or has it as a parameter. */
const WRAPPERS = [
  /^(?:overcast|antennapod-subscribe|podcastaddict|pktc|castro|castros|downcast|icatcher|podcastrepublic|playerfm|beyondpod|podkicker|instacast|gpodder):\/\/(?:subscribe\/|x-callback-url\/|add\/)?(.+)$/i,
  /^https?:\/\/(?:www\.)?(?:subscribeonandroid\.com|subscribebyemail\.com|pcasts\.in\/feed|podcastaddict\.com\/feed|player\.fm\/series(?=\/https?%3A))\/(.+)$/i,
];
const WRAPPING_PATH = /subscribe|add|deeplink|import|follow|redirect|^\/(url|l\.php)$/i;
const WRAPPING_PARAMETER = /[?&](?:url|feed|feed_?url|rss|rss_?url|uri|u|q)=((?:https?|feed|pcast)(?::|%3A).+)$/i;

function wrappedIn(link: string): string | null {
  const google = /^https?:\/\/(?:podcasts\.google\.com|www\.google\.com\/podcasts).*?\bfeed[/=]([\w+-]+)/i.exec(link);
  if (google) return fromBase64(google[1]!);
  const rest = WRAPPERS.map((wrapper) => wrapper.exec(link)?.[1]).find(Boolean);
  const path = /^[^/]*\/\/[^/?]*([^?]*)/.exec(link)?.[1] ?? '';
  const parameter = rest || WRAPPING_PATH.test(path) ? WRAPPING_PARAMETER.exec(link)?.[1] : undefined;
  // An escaped address ends at the next parameter; one that is not escaped keeps its own.
  if (parameter) return /^\w+%3A/i.test(parameter) ? unescaped(parameter.split('&')[0]!) : parameter;
  if (rest) return /^[^/]*%(3A|2F)/i.test(rest) ? unescaped(rest) : rest;
  const [, scheme = '', inner = ''] = /^(\w+):\/*(https?):?\/\//i.exec(link) ?? [];
  if (!PODCAST.schemes.includes(scheme.toLowerCase())) return null;
  return link.replace(/^\w+:\/*https?:?/i, `${inner}:`);
}

function fromBase64(text: string): string | null {
  try {
    const address = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    return /^https?:\/\//.test(address) ? address : null;
  } catch {
    return null;
  }
}

/** Unwraps a link and lowers its scheme's case. A link with no scheme gets `podcast:`, which tries https and http. */
export function normalLink(link: string, depth = 0): string {
  const inner = depth < 3 ? wrappedIn(link) : null;
  if (inner) return normalLink(inner, depth + 1);
  if (link.search(SCHEME) !== 0) return `podcast://${link.replace(/^\/\//, '')}`;
  return link.replace(/^[^:]+/, (scheme) => scheme.toLowerCase());
}

/** Drops the punctuation of the sentence around a link, but not a bracket that the link itself opened. */
function trimmed(word: string): string {
  let end = word.length;
  const unopened = (closing: string, opening: string): boolean =>
    word[end - 1] === closing && !word.slice(0, end).includes(opening);
  while (end > 0 && (/[.,;:!?'’*…]/.test(word[end - 1]!) || unopened(')', '(') || unopened(']', '['))) end--;
  return word.slice(0, end);
}

/**
 * The links in a text, in order and each once. Among other words, a bare name such as `node.js` is a word unless it has
 * a path or `www`.
 */
export function linksIn(text: string): string[] {
  const words = text
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replaceAll('&amp;', '&')
    .split(/[\s<>"“”«»「」。，、]+|\]\(|[,;](?=https?:\/\/)/)
    .filter((word) => word && word.length <= 8000);
  const links = words.flatMap((word) => {
    const bare = trimmed(word.replace(/^(?:[(['‘*]+(?![\da-f]*:[\da-f:]*\])|\/\/)/, ''));
    if (BARE_LINK.test(bare)) return words.length === 1 || /\/|^www\./i.test(bare) ? [bare] : [];
    const start = word.search(SCHEME);
    return start < 0 ? [] : [trimmed(word.slice(start))];
  });
  return [...new Set(links.map((link) => normalLink(link)))];
}

/** What is left of shared text without its links, to search by. */
export function wordsIn(text: string): string {
  const words = text.slice(0, 2000).split(/\s+/);
  return words
    .filter((word) => linksIn(`${word} .`).length === 0)
    .join(' ')
    .trim()
    .slice(0, 100);
}

/** The site that a link leads to, which unlike the link itself holds no secret. */
export function siteOf(link: string): string {
  return /^[^:]+:\/\/(?:[^/]*@)?(?:www\.)?([^/?#]+)/.exec(link)?.[1] ?? 'a link';
}
