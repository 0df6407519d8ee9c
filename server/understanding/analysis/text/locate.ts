// Finds words in a text whatever their case, accents, spacing and punctuation.
import { foldText } from '../../../../shared/platform/text/fold.ts';
import type { Span } from './sentences.ts';

const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}`;
const TOKEN = new RegExp(String.raw`[${UNSPACED}]|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+(?:\+\+|#(?!\w))?`, 'gu');

export const tokensOf = (text: string): string[] => (text.match(TOKEN) ?? []).map(foldText);

/** Reads `text` once, and returns a function that gives each place where some tokens stand together in it. */
export function locatorOf(text: string): (tokens: string[]) => Generator<Span> {
  const found = Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
    token: foldText(token),
    start: index,
    end: index + token.length,
  }));
  return function* (tokens) {
    for (let first = 0; tokens.length > 0 && first + tokens.length <= found.length; first++) {
      if (tokens.every((token, index) => found[first + index]!.token === token))
        yield [found[first]!.start, found[first + tokens.length - 1]!.end];
    }
  };
}
