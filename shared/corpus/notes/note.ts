/** What the user wrote on a subject. Its `id` is the subject's. */
export interface Note {
  id: string;
  /** The subject's name, so that the note still reads well once the subject is gone. */
  label: string;
  text: string;
  tags: string[];
  updatedAt: string;
  /** Set when two edits crossed and the text holds both, until it is next edited. */
  merged?: boolean;
}

/** A change to a note. It says what the writer saw, so that it can be joined with one that got there first. */
export interface NoteEdit {
  label: string;
  text?: { from: string; to: string };
  addTags?: string[];
  removeTags?: string[];
}

/** `text` and `tags` bound one edit; a note that joins several may hold more. */
export const NOTE_LIMITS = { text: 20_000, tags: 50, tag: 60, label: 300 };

/** The tags in what someone typed: commas part them, and a leading # is dropped. */
export function tagsIn(typed: string): string[] {
  const tags = typed.split(/[,，、\n]/).map((tag) =>
    tag
      .normalize('NFC')
      .replace(/^[\s#]+/, '')
      .replace(/\s+/g, ' ')
      .trim()
      .toLowerCase(),
  );
  return [...new Set(tags.filter(Boolean))];
}
