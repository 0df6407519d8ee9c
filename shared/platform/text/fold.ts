// Text folding, which lets typed words find text whatever its case and accents.
// Stored search indexes hold folded text, so a change here needs a new TERMS_VERSION.

const NOT_ASCII = /[\u0080-\uffff]/;
/** People leave these scripts' marks out when they type. Elsewhere, as in Devanagari or kana, marks are spelling. */
const ACCENTS = /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}])\p{M}+/gu;
/** Unicode does not decompose these characters, though people type them plain. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/** The text in lower case, without accents, ligatures or curly quotes. Its length may change: ß becomes ss. */
export function foldText(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(HAS_PLAIN_FORM, (character) => PLAIN[character] ?? character);
}

/** A mark, or a Hangul vowel or final consonant, is folded together with the character before it. */
const COMBINING = /^[\p{M}\u1160-\u11ff]/u;

/** For each offset in the folded text, the start and end of the original character that it came from. */
function originsOf(text: string): { starts: number[]; ends: number[] } {
  const [starts, ends]: [number[], number[]] = [[], []];
  let [start, end] = [0, 0];
  const finishCharacter = (): void => {
    const isAscii = end - start === 1 && text.charCodeAt(start) < 0x80;
    for (let left = isAscii ? 1 : foldText(text.slice(start, end)).length; left > 0; left--) {
      starts.push(start);
      ends.push(end);
    }
    start = end;
  };
  for (const codePoint of text) {
    if (codePoint < '\u0300' || !COMBINING.test(codePoint.normalize('NFKD'))) finishCharacter();
    end += codePoint.length;
  }
  finishCharacter();
  return { starts, ends };
}

export type Finder = (wanted: string, limit?: number) => [start: number, end: number][];

/** Folds `text` once for many searches. Matches are ranges of the original text, in order and without overlaps. */
export function finderOf(text: string): Finder {
  const folded = foldText(text);
  let origins: ReturnType<typeof originsOf> | undefined;
  return (wanted, limit = Infinity) => {
    const needle = foldText(wanted);
    const ranges: [number, number][] = [];
    for (let at = needle ? folded.indexOf(needle) : -1; at >= 0 && ranges.length < limit;) {
      origins ??= originsOf(text);
      const [start = 0, end = text.length] = [origins.starts[at], origins.ends[at + needle.length - 1]];
      const last = ranges.at(-1);
      // Two matches can share a character, as "s" is found twice in ß.
      if (last && start < last[1]) last[1] = end;
      else ranges.push([start, end]);
      at = folded.indexOf(needle, at + needle.length);
    }
    return ranges;
  };
}
