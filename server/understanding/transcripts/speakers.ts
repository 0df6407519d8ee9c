// Finds "Name:" at the start of a cue, and tells it from a sentence that happens to have a colon.
import type { Segment } from '../../../shared/contract/episodes.ts';

const PREFIX = /^(?:>> ?|- )?(?:\[([^[\]:]{1,60})\]|([^:：]{1,60}))(?::(?: |$)|：)/;
const WORD = /^(?:[\p{Lu}\p{Lo}][\p{L}\p{M}\d.'’_-]*|\d{1,2}|de[lnr]?|da|di|van|von|la|le|al|bin|&|\(\p{L}+\))$/u;
const NOT_A_NAME =
  /^(?:note|warning|example|edit|update|source|tip|step|chapter|part|episode|question|answer|title|transcript|ps|and|but|so|well|okay|ok|first|second|third|one|two|three|number|remember|look|listen|like|quote|also|now|yes|no|yeah|the|it's|i)\b(?!\.)/i;

export function isLabel(text: string): boolean {
  if (/^speaker[ _]?\w{1,2}$/i.test(text)) return true;
  const words = text.split(' ');
  return words.length <= 5 && /^\p{L}/u.test(text) && words.every((word) => WORD.test(word)) && !NOT_A_NAME.test(text);
}

/** Moves prefixes into `speaker`. A speaker holds until another is named. */
export function withSpeakers(cues: Segment[]): Segment[] {
  const prefixes = cues.map(({ speaker, text }) => {
    const [whole = '', bracketed, bare] = PREFIX.exec(text) ?? [];
    const name = (bracketed ?? bare ?? '').trim();
    return isLabel(name) && (speaker === null || speaker === name) ? { name, length: whole.length } : null;
  });
  // A stray "Breaking News:" in a long transcript that names nobody is not a speaker; one that opens the file may be.
  const first = prefixes.findIndex(Boolean);
  const hasPrefixes = first === 0 || prefixes.filter(Boolean).length >= Math.max(2, cues.length / 100);
  const hasVoices = cues.some(({ speaker }) => speaker !== null);
  let current: string | null = null;
  return cues.map((each, index) => {
    const prefix = (hasVoices ? each.speaker : hasPrefixes) ? prefixes[index] : null;
    current = each.speaker ?? prefix?.name ?? current;
    return { ...each, speaker: current, text: each.text.slice(prefix?.length ?? 0).trim() };
  });
}
