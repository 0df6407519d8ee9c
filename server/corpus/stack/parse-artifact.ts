import { decodeText } from '../../../shared/platform/text/decode.ts';

/** Matches a whole string, so that it is skipped, or one of the numbers that Python writes and JSON lacks. */
const STRING_OR_NOT_A_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a stack's JSON, also as Python writes it or an editor saves it. Returns undefined when it is not JSON. */
export function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(utf8.decode(bytes));
  } catch {
    try {
      return JSON.parse(
        decodeText(bytes).replace(STRING_OR_NOT_A_NUMBER, (found) => (found[0] === '"' ? found : 'null')),
      );
    } catch {
      return undefined;
    }
  }
}
