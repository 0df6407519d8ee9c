import { renderUnicodeCompact } from 'uqr';
import type { Pairing } from '../../../shared/contract/access.ts';
import { PAIRING } from '../../platform/access/pairing.ts';

/** Publishers' text stays text in a terminal too: control characters could move the cursor or retitle the window. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '');

export function print(text = ''): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printPairing({ url, code, role }: Pairing): void {
  print(renderUnicodeCompact(url, { border: 2 }));
  print(`\nOpen this link, or scan it:  ${url}`);
  print(`Pairing code:                ${code}  (${role}; works once, for ${PAIRING.minutes} minutes)`);
}
