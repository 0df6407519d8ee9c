// The one rule for changing a note. The relay applies it when it stores an edit, and a phone to show queued edits.
import type { Note, NoteEdit } from '../../contract/library.ts';

/** Keys each line by its text and occurrence, so that repeated or blank lines can be told apart. */
function numberedLines(text: string): Map<string, string> {
  const counts = new Map<string, number>();
  const numbered = (text ? text.split('\n') : []).map((line): [string, string] => {
    counts.set(line, (counts.get(line) ?? 0) + 1);
    return [`${counts.get(line)}:${line}`, line];
  });
  return new Map(numbered);
}

/**
 * A three-way merge that keeps every line that either side wrote, and drops only those that one side saw and removed.
 */
function mergeTexts(from: string, to: string, current: string): string {
  const [seen, mine, theirs] = [numberedLines(from), numberedLines(to), numberedLines(current)];
  // My new lines go before the next line that both sides have, and so after their new lines in the same place.
  const before = new Map<string, string[]>();
  let added: string[] = [];
  for (const [key, line] of mine) {
    if (theirs.has(key)) {
      before.set(key, added);
      added = [];
    } else if (!seen.has(key)) added.push(line);
  }
  const remaining = [...theirs].filter(([key]) => mine.has(key) || !seen.has(key));
  return [...remaining.flatMap(([key, line]) => [...(before.get(key) ?? []), line]), ...added].join('\n');
}

/** The note after the edit, or null when nothing is left of it. */
export function applyEdit(id: string, note: Note | null, edit: NoteEdit, at: string): Note | null {
  let { text, merged } = note ?? { text: '' };
  if (edit.text) {
    const { from, to } = edit.text;
    const joined = text === from || text === to ? to : mergeTexts(from, to, text);
    merged = joined !== to;
    text = joined;
  }
  const staying = (note?.tags ?? []).filter((tag) => !edit.removeTags?.includes(tag));
  const tags = [...new Set([...staying, ...(edit.addTags ?? [])])];
  if (!text.trim() && tags.length === 0) return null;
  return { id, label: edit.label, text, tags, updatedAt: at, ...(merged && { merged }) };
}
