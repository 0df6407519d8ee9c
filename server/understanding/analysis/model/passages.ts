import type { Passage } from '../../models/semantic.ts';
import type { Material } from '../material.ts';
import type { Findings } from '../understanding.ts';

/** About a minute of talk: one thought, more or less. */
const PASSAGE_LENGTH = 900;

/** The passages of an episode that search by meaning can find. */
export function passagesOf({ episode, said, speech }: Material, { summary, insights }: Findings): Passage[] {
  const spoken: Passage[] = [];
  for (const { text, start, isAdvert } of said) {
    if (isAdvert) continue;
    const last = spoken.at(-1);
    if (last && last.text.length < PASSAGE_LENGTH) last.text += ` ${text}`;
    else spoken.push({ type: 'passage', text, startSeconds: speech.segmentAt(start)?.startSeconds ?? null });
  }
  const all: Passage[] = [
    { type: 'summary', text: [episode.title, summary.text].filter(Boolean).join(': '), startSeconds: null },
    ...insights.map(({ text, quotes }): Passage => ({
      type: 'insight',
      text,
      startSeconds: quotes[0]?.startSeconds ?? null,
    })),
    ...spoken,
  ];
  return all.filter(({ text }) => text.trim());
}
