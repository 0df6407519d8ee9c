// Every subject's id starts with its kind: `show:<hash>`, `episode:<hash>`, `topic:<slug>`, `person:<slug>`,
// `org:<slug>`. An insight's or a quote's also names its episode, `insight:<episode hash>.<hash>`, so it can be found
// without an index.

const KINDS = ['show', 'episode', 'insight', 'quote', 'topic', 'person', 'org'] as const;
export type SubjectKind = (typeof KINDS)[number];

export function kindOf(id: string): SubjectKind | null {
  return KINDS.find((kind) => id.startsWith(`${kind}:`)) ?? null;
}

export function partId(kind: 'insight' | 'quote', episodeId: string, hash: string): string {
  return `${kind}:${episodeId.slice('episode:'.length)}.${hash}`;
}

/** The episode that an id is or lies in. */
export function episodeIdOf(id: string): string | null {
  const hash = /^(?:episode|insight|quote):([^.]+)/.exec(id)?.[1];
  return hash ? `episode:${hash}` : null;
}

/**
 * The text in lower case, without Latin accents, and with dashes between words. Slugs are stored in ids, so these rules
 * must never change. To compare or find text, use `foldText`.
 */
export function slugOf(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/(?<=\p{L})\+\+/gu, 'pp')
    .replace(/(?<=\p{L})#/gu, 'sharp')
    .match(/[\p{L}\p{N}\p{M}]+/gu);
  return Array.from((words ?? []).join('-'))
    .slice(0, 80)
    .join('');
}
