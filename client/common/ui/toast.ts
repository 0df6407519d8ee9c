import { messageOf } from '../../../shared/platform/problem.ts';
import { createStore } from '../device/store.ts';

export const toastText = createStore<string | null>(null);
let timer: ReturnType<typeof setTimeout> | undefined;

/** Shows a brief message over the current screen. */
export function toast(text: string): void {
  toastText.set(text);
  clearTimeout(timer);
  timer = setTimeout(() => toastText.set(null), 2500 + text.length * 40);
}

export const toastFailure = (error: unknown): void => toast(messageOf(error));
