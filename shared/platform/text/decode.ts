// Decodes bytes to text, for files as publishers and people really save them.
import { analyse } from 'chardet';

/** Code pages by a document's language, where that is not Windows-1252. */
const CODE_PAGES: Record<string, string> = {
  'windows-1250': 'cs sk pl hu sl hr ro bs',
  'windows-1251': 'ru uk bg be mk sr',
  'windows-1253': 'el',
  'windows-1254': 'tr',
  'windows-1255': 'he',
  'windows-1256': 'ar fa',
  'windows-1257': 'lt lv et',
  'windows-874': 'th',
  shift_jis: 'ja',
  'euc-kr': 'ko',
};

const WINDOWS_1252_FROM_0X80 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const SAMPLE_BYTES = 2 ** 18;

/**
 * Picks the encoding by, in order of trust: a byte-order mark, the zero bytes of UTF-16, valid UTF-8, the document's
 * own declaration, the `Content-Type`, and last a guess at a legacy code page. Legacy text is almost never valid UTF-8
 * by chance, while declarations are often wrong.
 */
export function decodeText(bytes: Uint8Array, contentType?: string | null): string {
  const wide = utf16Of(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const head = oneToOne(bytes.subarray(0, 4096));
  const declared = [
    /<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.:-]+)/i.exec(head)?.[1],
    /<meta[^>]{0,100}charset\s*=\s*["']?([\w.:-]+)/i.exec(head)?.[1],
    /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? '')?.[1],
  ]
    .map(legacyEncoding)
    .find(Boolean);
  // ISO-2022-JP uses only ASCII bytes, so it always passes for UTF-8.
  if (declared === 'iso-2022-jp') return decodeAs(bytes, declared);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (declared) return decodeAs(bytes, declared);
    const sample = oneToOne(bytes.subarray(0, SAMPLE_BYTES));
    return isMostlyUtf8(sample) ? decodeMixed(bytes) : decodeAs(bytes, guessCodePage(sample));
  }
}

function utf16Of(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 200);
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > head.length / 4 && zeros(0) < head.length / 20) return 'utf-16le';
  return zeros(0) > head.length / 4 && zeros(1) < head.length / 20 ? 'utf-16be' : null;
}

/** The standard name of a known encoding that is not a Unicode one. */
function legacyEncoding(label: string | undefined): string | null {
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith('utf-') ? null : encoding;
  } catch {
    return null;
  }
}

/** Decodes each byte as one character. */
const oneToOne = (bytes: Uint8Array): string => new TextDecoder('utf-16le').decode(new Uint16Array(bytes));

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const text = new TextDecoder(encoding).decode(bytes);
  // Node 20 decodes Windows-1252 as Latin-1, which has control codes in place of the curly quotes and dashes.
  return encoding === 'windows-1252' ? text.replace(/[\x80-\x9f]/g, fromWindows1252) : text;
}

const fromWindows1252 = (byte: string): string => WINDOWS_1252_FROM_0X80[byte.charCodeAt(0) - 0x80] ?? byte;

const highBytes = (sample: string): number => sample.match(/[\x80-\xff]/g)?.length ?? 0;

function isMostlyUtf8(sample: string): boolean {
  return sample.startsWith('\xef\xbb\xbf') || highBytes(sample.replace(UTF8_SEQUENCE, '')) <= highBytes(sample) * 0.4;
}

/** Decodes UTF-8 with a few bytes of Windows-1252 pasted in. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const pieces = new RegExp(`((?:${UTF8_SEQUENCE.source}){1,1000})|[\\x80-\\xff]`, 'g');
  return oneToOne(bytes).replace(pieces, (piece, run: string | undefined, at: number) =>
    run ? utf8.decode(bytes.subarray(at, at + run.length)) : fromWindows1252(piece),
  );
}

function guessCodePage(sample: string): string {
  const language = /(?:<language>|\blang=["'])\s*([a-z]{2})\b/i.exec(sample)?.[1]?.toLowerCase();
  const byLanguage = Object.keys(CODE_PAGES).find((page) => language && CODE_PAGES[page]!.includes(language));
  // Accents stand alone among plain letters; other scripts come in runs.
  const inRuns = sample.match(/(?:[\x80-\xff]{2}[\x40-\x7e]?){2,200}/g) ?? [];
  if (highBytes(inRuns.join('')) < highBytes(sample) / 2) return byLanguage ?? 'windows-1252';
  const words = (sample.match(/[^\s<>]{0,20}[\x80-\xff][^\s<>]{0,200}/g) ?? []).join(' ');
  const guesses = analyse(Uint8Array.from(words, (byte) => byte.charCodeAt(0)))
    .map(({ name, confidence }) => ({ encoding: legacyEncoding(name), confidence }))
    .filter(({ encoding }) => encoding && !/^(windows-125[024]|iso-8859-2)$/.test(encoding));
  const [best] = guesses;
  return (best && (best.confidence > 50 || !byLanguage) ? best.encoding : byLanguage) ?? 'windows-1252';
}
