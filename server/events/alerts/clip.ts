// Cuts text to a limit that is counted after escaping or encoding, never inside an escape or a character.

interface Measure {
  escape?: (character: string) => string;
  /** The default counts UTF-16 units, which are never fewer than a service's own count of characters. */
  sizeOf?: (text: string) => number;
}

export function clip(text: string, limit: number, measure: Measure = {}): string {
  const { escape = (character: string) => character, sizeOf = (part: string) => part.length } = measure;
  const roomBeforeEllipsis = limit - sizeOf('…');
  let [whole, size, shortened] = ['', 0, ''];
  for (const character of text) {
    const escaped = escape(character);
    size += sizeOf(escaped);
    if (size > limit) return `${shortened}…`;
    whole += escaped;
    if (size <= roomBeforeEllipsis) shortened = whole;
  }
  return whole;
}

/** The UTF-8 bytes that the text takes inside a JSON string. */
export const IN_JSON: Measure = { sizeOf: (text) => Buffer.byteLength(JSON.stringify(text)) - 2 };
