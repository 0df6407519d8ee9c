// Summarises an episode without a model. The publisher's own opening lines say best what an episode is, so they come
// first.
import type { Person, Topic } from '../../../shared/contract/episodes.ts';
import type { Material, Written } from './material.ts';
import { CHAPTER } from './outline.ts';
import { isRoutine } from './promotion.ts';
import { shortened } from './text/sentences.ts';
import type { Findings } from './understanding.ts';

const LONGEST = 520;
const MAX_BULLETS = 8;

const isProse = ({ line, isAside, text }: Written): boolean =>
  !isAside &&
  line.section === null &&
  !line.isListed &&
  !CHAPTER.test(line.text) &&
  !isRoutine(text) &&
  !text.endsWith(':');

/** The first prose in the notes, unless headings come before it: it then belongs to one item among several. */
function leadOf(written: Written[], itemsStart: number): string | null {
  const first = written.findIndex(
    (one) => isProse(one) && (one.line.text.length >= 50 || written.length <= 3) && !one.line.isHeading,
  );
  if (first < 0 || first >= itemsStart) return null;
  let lead = '';
  for (const one of written.slice(first)) {
    const isSameLine = one.line === written[first]?.line;
    if (!isProse(one) && isSameLine) continue;
    if (
      !isProse(one) ||
      one.line.isHeading ||
      (!isSameLine && (lead.length > LONGEST / 2 || !/[.?!。]["”]?$/.test(lead)))
    )
      break;
    if (lead && lead.length + one.text.length > LONGEST) break;
    lead = `${lead} ${one.text}`.trim();
  }
  return lead ? shortened(lead, LONGEST) : null;
}

/** Summarises notes that are only a list by their first entries. */
function listOf(written: Written[]): string | null {
  const lines = new Set(
    written
      .filter(({ isAside, line }) => !isAside && !line.isHeading && !isRoutine(line.text))
      .map(({ line }) => line.text),
  );
  const entries = [...lines].filter((text) => text.includes(' ') && !text.endsWith(':')).slice(0, 4);
  return entries.map((text) => shortened(text, 100)).join(' · ') || null;
}

function described({ language }: Material, topics: Topic[], people: Person[]): string | null {
  const labels = topics.slice(0, 5).map(({ label }) => label);
  if (labels.length === 0) return null;
  if (!language.isEnglish) return labels.join(' · ');
  const list = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);
  const named = (wanted: Person['role']): string[] =>
    people
      .filter(({ role }) => role === wanted)
      .slice(0, 3)
      .map(({ name }) => name);
  const [hosts, guests] = [named('host'), named('guest')];
  const speakers = hosts.length > 0 ? hosts : guests;
  if (speakers.length === 0) return `An episode about ${list(labels)}.`;
  const company = speakers === hosts && guests.length > 0 ? ` with ${list(guests)}` : '';
  return `${list(speakers)} ${speakers.length > 1 ? 'talk' : 'talks'}${company} about ${list(labels)}.`;
}

export function summarise(material: Material, topics: Topic[], people: Person[]): Findings['summary'] {
  const { written, outline } = material;
  const firstItem = outline.find(({ line }) => !CHAPTER.test(line.text))?.line;
  const lead = leadOf(written, firstItem ? written.findIndex(({ line }) => line === firstItem) : Infinity);
  const items = [...new Set(outline.map(({ text }) => text))].slice(0, MAX_BULLETS);
  if (material.said.length === 0) return { text: lead ?? (items.length > 0 ? null : listOf(written)), bullets: items };
  const isTooShort = (lead?.length ?? 0) < 50;
  return { text: (isTooShort ? null : lead) ?? described(material, topics, people) ?? lead, bullets: items };
}
