import { decodeText } from '../../../shared/platform/text/decode.ts';

/** A whole string, so that it is passed over, or one of the numbers that Python writes and JSON has no word for. */
const STRING_OR_NOT_A_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A stack's JSON, also as Python writes it or an editor saves it. Undefined when it is none. */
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
