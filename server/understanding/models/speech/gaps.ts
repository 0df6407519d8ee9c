// The stretches of an episode that speech-to-text left out, in words.
import { clock } from '../../../../shared/platform/text/format.ts';

const MOST_NAMED = 6;

export interface Gap {
  startSeconds: number;
  endSeconds: number;
  why: string;
}

/** One sentence for each cause. The gaps are in order, and those that touch are named as one. */
export function gapsInWords(gaps: Gap[]): string {
  const byCause = new Map<string, Gap[]>();
  for (const gap of gaps) {
    const stretches = byCause.get(gap.why) ?? [];
    const last = stretches.at(-1);
    if (last && gap.startSeconds - last.endSeconds < 1) last.endSeconds = gap.endSeconds;
    else byCause.set(gap.why, [...stretches, { ...gap }]);
  }
  const sentences = [...byCause].map(([why, stretches]) => {
    const named = stretches.slice(0, MOST_NAMED).map((one) => `${clock(one.startSeconds)}–${clock(one.endSeconds)}`);
    if (stretches.length > MOST_NAMED) named.push(`${stretches.length - MOST_NAMED} more`);
    return `The transcript lacks ${new Intl.ListFormat('en-GB').format(named)}: ${why}.`;
  });
  return sentences.join(' ');
}
