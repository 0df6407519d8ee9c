// Stores a note while it is typed. Each keystroke goes to localStorage at once, since a closing tab can cut off a
// database write.
import { readLike } from '../../common/device/preference.ts';

export interface Draft {
  /** The note's text when the typing began. */
  from: string;
  to: string;
}

const keyOf = (subjectId: string): string => `earshot.draft.${subjectId}`;

export function readDraft(subjectId: string): Draft | null {
  return readLike(keyOf(subjectId), { from: '', to: '' });
}

export function writeDraft(subjectId: string, draft: Draft | null): void {
  try {
    if (draft && draft.from !== draft.to) localStorage.setItem(keyOf(subjectId), JSON.stringify(draft));
    else localStorage.removeItem(keyOf(subjectId));
  } catch {
    // Storage can be forbidden or full. The draft then lasts as long as the sheet, which saves it on closing.
  }
}
