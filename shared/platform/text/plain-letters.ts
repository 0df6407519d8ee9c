const TWINS: Record<string, string> = {
  '’': "'",
  '‘': "'",
  '“': '"',
  '”': '"',
  ς: 'σ',
  ı: 'i',
  ł: 'l',
  ø: 'o',
  đ: 'd',
};
const known = new Map<string, string>();

function plainLetter(letter: string): string {
  const bare = /[\p{Script=Latin}\p{Script=Greek}]/u.test(letter) ? letter.normalize('NFD').charAt(0) : letter;
  const lower = bare.toLowerCase().charAt(0);
  known.set(letter, TWINS[lower] ?? lower);
  return TWINS[lower] ?? lower;
}

/**
 * Lower case, with no accents or curly quotes, for finding text as people type it. The result is as long as `text`,
 * so a place in one is the same place in the other. Compose the text first (NFC).
 */
export function plainLetters(text: string): string {
  return text.replace(/[A-Z\u00c0-\u1fff\u2018-\u201d]/g, (letter) => known.get(letter) ?? plainLetter(letter));
}
