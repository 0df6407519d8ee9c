/** The five components of RFC 3986. One that is absent is null, which differs from empty. */
export interface Uri {
  /** The whole URI, as given. */
  text: string;
  /** The scheme in lower case. */
  scheme: string;
  authority: string | null;
  path: string;
  query: string | null;
  fragment: string | null;
}

const COMPONENTS = /^([a-z][a-z\d+.-]*):(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;

/**
 * Returns null for text that has no scheme or holds a control character. Spaces and letters outside ASCII pass, since
 * publishers leave them unescaped; a handler escapes them.
 */
export function parseUri(text: string): Uri | null {
  const parts = /\p{Cc}/u.test(text) ? null : COMPONENTS.exec(text);
  if (!parts) return null;
  const [, scheme = '', authority = null, path = '', query = null, fragment = null] = parts;
  return { text, scheme: scheme.toLowerCase(), authority, path, query, fragment };
}

/** Undoes percent-escapes, and leaves text alone that has a broken one. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
