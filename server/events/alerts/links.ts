const MAX_LINK = 2000;
const PLACEHOLDER = 'https://app.invalid';

/** A path that stays in the app, or an http(s) address without credentials. Null for anything else. */
export function safeLink(given: string | null | undefined): string | null {
  const link = given?.trim() ?? '';
  if (!/^(\/|https?:\/\/)/i.test(link) || !URL.canParse(link, PLACEHOLDER)) return null;
  const url = new URL(link, PLACEHOLDER);
  url.username = url.password = '';
  if (url.href.length > MAX_LINK) return null;
  if (!link.startsWith('/')) return url.href;
  // A browser reads `//host` and `/\host` as another site, and `/.//host` comes out of the parser as the first.
  return url.origin === PLACEHOLDER && !url.pathname.startsWith('//') ? url.pathname + url.search + url.hash : null;
}
