// Drops topics that a long episode mentions only in passing. They are not replaced, as the next in rank are no better.
import { isOrdinary } from '../text/lexicon.ts';
import type { Evidence } from './evidence.ts';

type Labelled = Evidence & { label: string };

/** An episode keeps this many topics, however slight. */
const LEAST = 3;
/** Among the first this many topics, a name and its abbreviation may both appear, since people look for either. */
const PROMINENT = 5;

function isPassing({ key, label, forms, title, heading, prose, said, total, stretches }: Labelled): boolean {
  if (title + heading > 0 || label !== label.toLowerCase()) return false;
  const [first, second] = [...forms.values()][0]?.words ?? [];
  // "Long-term" describes a subject and is none.
  if (!second && /^(?:in|on|off|cross|long|short|full|part|real)-/.test(label)) return true;
  if (prose > 0) return false;
  if (!second) return isOrdinary(key) && stretches.size < 6 && said < 12;
  // "A clear signal" is a turn of phrase, where "a heat pump" is a thing.
  return total === said && (stretches.size < 3 || (first?.tag === 'ADJ' && said < 6 && stretches.size < 5));
}

const abbreviates = (short: Labelled, long: Labelled): boolean =>
  long.key.includes(' ') && short.label.replace(/s$/, '') === long.key.replace(/(\S)\S* ?/gu, '$1').toUpperCase();

export function withoutPassing<Topic extends Labelled>(topics: Topic[]): Topic[] {
  const isRepeat = (one: Topic, rank: number): boolean =>
    rank >= PROMINENT && topics.slice(0, rank).some((other) => abbreviates(one, other) || abbreviates(other, one));
  const remaining = topics.filter((one, rank) => !isPassing(one) && !isRepeat(one, rank));
  return remaining.length >= LEAST ? remaining : topics.slice(0, LEAST);
}
