// The one parser and formatter of `verso://` addresses.

export interface Address {
  /** The category in lower case. */
  category: string;
  /** The path's segments, decoded and in their original case. */
  segments: string[];
  /** The query and fragment as they came, such as `?t=12#top`. They never change what is addressed. */
  hints: string;
}

/** For each scheme that is accepted, the parts that it puts in front of its own. */
const SCHEMES = new Map([
  ['verso', []],
  ['web+verso', []],
  ['graphshell', []],
  ['graph', ['view', 'graph']],
  ['node', ['view', 'node']],
  ['notes', ['view', 'note']],
]);

/** A stray percent sign is taken as it stands. */
function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Colons are common in ids and legal in a path, so they stay readable. Half a surrogate pair cannot be encoded. */
const encode = (segment: string): string =>
  encodeURIComponent(segment.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('%3A', ':');

/** Returns null when the text is not an address. */
export function parseAddress(text: string): Address | null {
  const [, scheme = '', path = '', hints = ''] = /^([a-z+]+):(?:\/\/)?([^\s?#]*)(\S*)$/i.exec(text.trim()) ?? [];
  const prefix = SCHEMES.get(scheme.toLowerCase());
  const own = path.split('/').filter(Boolean).map(decode);
  if (!prefix || own.length === 0 || (prefix.length > 0 && !text.includes('://'))) return null;
  const [category = '', ...segments] = [...prefix, ...own];
  return { category: category.toLowerCase(), segments, hints };
}

export function formatAddress({ category, segments, hints }: Address): string {
  return `verso://${[category, ...segments].map(encode).join('/')}${hints}`;
}
