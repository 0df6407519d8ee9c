// Watch ids are stored and given to scripts, so they have rules of their own, which must never change.
import type { Watch } from '../../../shared/contract/watches.ts';
import { sha256 } from '../../platform/access/secrets.ts';

const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+(?:\+\+|#(?!\w))?`, 'gu');
const LATIN_ACCENTS = /(?<=\p{Script=Latin})\p{M}+/gu;

export function watchIdOf(kind: Watch['kind'], text: string): string {
  const words = (text.match(WORD) ?? []).map((word) => word.normalize('NFKD').replace(LATIN_ACCENTS, '').toLowerCase());
  return sha256(`${kind} ${words.join(' ')}`).slice(0, 16);
}
