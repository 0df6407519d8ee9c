import { messageOf } from '../../../shared/platform/problem.ts';
import { cell } from '../device/cell.ts';

export const toastText = cell<string | null>(null);
let timer: ReturnType<typeof setTimeout> | undefined;

/** Says something briefly, over whatever is showing. */
export function toast(text: string): void {
  toastText.set(text);
  clearTimeout(timer);
  timer = setTimeout(() => toastText.set(null), 2500 + text.length * 40);
}

export const toastFailure = (error: unknown): void => toast(messageOf(error));
