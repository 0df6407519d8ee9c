import type { SubjectKind } from '../../corpus/ids.ts';

/** Escapes text and attributes in XML and HTML. Characters that XML forbids even when escaped are dropped. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '')
    .replace(/[<>&"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * An exported file cannot read the app's CSS variables. These colours are mid-tones, which show on a light page and a
 * dark one.
 */
export const KIND_COLOURS: Record<SubjectKind, string> = {
  show: '#d9730d',
  episode: '#3b7fe0',
  topic: '#9660e0',
  person: '#14a08c',
  org: '#d6458f',
  insight: '#c29a0a',
  quote: '#8491a1',
};

export const KIND_RADII: Record<SubjectKind, number> = {
  show: 18,
  episode: 10,
  topic: 5,
  person: 5,
  org: 5,
  insight: 3,
  quote: 2,
};
