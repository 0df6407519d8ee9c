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
