// Ranks an episode's phrases by how much it dwells on them and how much they say, and picks ones that do not overlap.
import type { Organisation, Topic } from '../../../../shared/contract/episodes.ts';
import { NUMBERING, type Material } from '../material.ts';
import { nameLikelihoodOf, partsOf, similarity } from '../people/names.ts';
import type { Roster } from '../people/roster.ts';
import { isGivenName, isOrdinary, rarityOf } from '../text/lexicon.ts';
import { hasInnerCapital, type Spelling } from '../text/spelling.ts';
import { gatherEvidence, STRETCH, type Evidence } from './evidence.ts';
import { withoutPassing } from './passing.ts';
import { singularOf, topicIdOf } from './phrases.ts';
import { BROAD_WORDS, FILLER_SUFFIX, IDIOMS } from './vague.ts';

export const MAX_TOPICS = 10;
const MAX_FROM_NOTES = 6;
const SHORTLIST = 80;
/** In a transcript with fewer sentences than this, a phrase's absence says little. */
const LONG_SPEECH = 100;

interface Ranked extends Evidence {
  label: string;
  score: number;
}

const hasCapital = (label: string): boolean => label !== label.toLowerCase();
const contains = (outer: string, inner: string): boolean => ` ${outer} `.includes(` ${inner} `);

function labelOf({ forms, key, prose: written }: Evidence, spelling: Spelling, { language }: Material): string {
  const ranked = [...forms].sort((a, b) => b[1].count - a[1].count);
  const [form = key, best] = ranked[0] ?? [];
  const words = best?.words ?? [];
  if (words.length === 1) return spelling.of(words[0]!);
  // A phrase that is nearly always capitalised is a name, whatever its words are on their own.
  const total = (some: typeof ranked): number => some.reduce((sum, [, { count }]) => sum + count, 0);
  const capitals = ranked.filter(([, one]) =>
    one.words.every(({ text, lower }) => text !== lower || /^(?:of|\d.*)$/.test(text)),
  );
  if (total(capitals) > total(ranked) * 0.7) return form;
  const isPlain = (lower: string): boolean =>
    language.isEnglish &&
    (rarityOf(lower) < 0.6 || isOrdinary(lower, 200)) &&
    ranked.some(([text]) => contains(text, lower));
  const spelt = words.map((word) => (isPlain(word.lower) ? word.lower : spelling.of(word)));
  // Speech recognisers half capitalise a name that the notes write in full.
  const isHalf = spelt.some(
    (word, at) => at > 0 && hasCapital(word) && !hasInnerCapital(word) && !hasCapital(spelt[at - 1] ?? ''),
  );
  if (isHalf && written > 0 && capitals[0] && total(capitals) > total(ranked) * 0.4) return capitals[0][0];
  // Never "spell Checker": after a plain word, an ordinary word is plain too.
  const followsPlain = (at: number): boolean => language.isEnglish && at > 0 && !hasCapital(spelt[at - 1] ?? '');
  return spelt
    .map((word, at) =>
      followsPlain(at) && isOrdinary(word.toLowerCase()) && !hasInnerCapital(word) ? word.toLowerCase() : word,
    )
    .join(' ');
}

function isPlausible(one: Evidence, isName: boolean, { said }: Material): boolean {
  const words = one.key.split(' ');
  const isFeatured = one.title + one.heading > 0;
  const isLong = said.length > LONG_SPEECH;
  if (one.nominal < one.total * (isFeatured ? 0.2 : 0.4)) return false;
  if (words.length === 1 && BROAD_WORDS.has(one.key))
    return one.title > 0 && one.prose > 0 && one.stretches.size >= 12 && one.within < one.total / 4;
  if (IDIOMS.has(one.key) || (isName && words.length === 1 && isOrdinary(one.key) && one.besideName > one.total * 0.6))
    return false;
  if (isFeatured) return true;
  if (one.total === one.said && one.midSentence < 2 && isLong) return false;
  // A script with no capitals gives no hint of what is a noun, so there only repetition counts.
  if (said.length === 0) return isName || (words.length > 1 && /\p{Ll}/u.test(one.key)) || one.total + one.keyword > 1;
  if (one.total === one.said)
    return one.said >= (isLong ? 3 : 2) + Number(words.length === 1) && (!isLong || one.stretches.size > 1);
  return !isLong || one.said >= (isName ? 1 : 2);
}

function scoreOf(one: Evidence, label: string, material: Material): number {
  const { language, said, speech, outline } = material;
  const words = one.key.split(' ');
  const isName = hasCapital(label) && language.code !== 'de';
  if (!isPlausible(one, isName, material) || (isName && !one.title && FILLER_SUFFIX.test(label))) return 0;

  const rarities = words.map((word) =>
    !language.isEnglish ? Math.min(0.8, word.length / 10) : BROAD_WORDS.has(singularOf(word)) ? 0.3 : rarityOf(word),
  );
  const rarity = Math.max(...rarities, isName ? 0.7 : 0);
  const specificity = words.length > 1 ? 0.8 + rarity * 0.55 : isName ? 0.35 + rarity * 0.75 : 0.2 + rarity * 0.75;
  const independence = 1 - 0.6 * (one.within / one.total) ** 2;
  const spoken = Math.log2(1 + one.said) * 0.4 + Math.log2(1 + one.stretches.size) * 0.8;
  // Where the notes list several items, the title is often a joke about one of them.
  const featured = Math.max(
    one.title ? (outline.length > 0 && !one.prose ? 2 : 5) : 0,
    one.item ? (one.item.isLeading ? 5 : 3.5) : 0,
  );
  // A title's own wording, such as "teaching pandas", is a topic only if people say it too.
  const echoed =
    said.length > LONG_SPEECH && (words.length > 1 || !one.item?.isLeading) ? Math.min(1, 0.4 + one.said * 0.15) : 1;
  const noted = Math.min(2, one.prose) * 1.1 + Math.min(2, one.listed) * 0.4 + one.keyword;
  // Many shows warm up with small talk that never comes back.
  const isWarmUp =
    featured + one.prose === 0 &&
    outline.length === 0 &&
    [...one.stretches].filter((at) => at * STRETCH < speech.text.length * 0.2).length > one.stretches.size * 0.6;
  return specificity * independence * (spoken + noted + featured * echoed) * (isWarmUp ? 0.5 : 1);
}

/** Whether `one` only repeats `chosen`: as a part of it, a longer form of it, or a mishearing. */
function repeats(one: Ranked, chosen: Ranked): boolean {
  if (contains(chosen.key, one.key))
    return one.total < chosen.total * 3 || (!hasCapital(one.label) && !hasCapital(chosen.label));
  if (contains(one.key, chosen.key)) return one.title === 0 || one.said < 3 || hasCapital(one.label);
  const [a, b] = [one.key.replaceAll(' ', ''), chosen.key.replaceAll(' ', '')];
  const isRare = (key: string): boolean => !isOrdinary(key, 100) && !key.includes(' ');
  if (one.total === one.said && chosen.total > chosen.said && isRare(one.key) && isRare(chosen.key) && a.length > 3)
    return similarity(a, b) >= 0.55;
  const overlaps =
    one.key.includes(' ') && one.total <= 2 && one.key.split(' ').some((word) => contains(chosen.key, word));
  return overlaps || (a[0] === b[0] && similarity(a, b) >= 0.75);
}

function pick(ranked: Ranked[], most: number): Ranked[] {
  const chosen: Ranked[] = [];
  const floor = (ranked[0]?.score ?? 0) * (ranked.some(({ said }) => said > 0) ? 0.12 : 0.05);
  // Each item of an outline gets its topic before any gets a second.
  const valueOf = ({ score, item }: Ranked): number =>
    score * (item && chosen.some((other) => other.item?.index === item.index) ? 0.55 : 1);
  for (
    let rest = ranked.filter(({ score, title }, rank) => (score >= floor && rank < SHORTLIST) || title);
    chosen.length < most && rest.length > 0;
  ) {
    const top = rest.reduce((a, b) => (valueOf(b) > valueOf(a) ? b : a));
    // "web server" says more than "server", and is nearly as well founded.
    const isFuller = (one: Ranked): boolean =>
      contains(one.key, top.key) &&
      !hasCapital(one.label) &&
      one.score > top.score * (one.title ? 0.45 : 0.7) &&
      one.said > 1;
    const isPlain = !top.key.includes(' ') && !hasCapital(top.label) && isOrdinary(top.key, 100);
    const fuller = isPlain ? rest.find((one) => one !== top && isFuller(one)) : undefined;
    // The publisher chose the title, so one of the first five topics comes from it.
    const needsTitle = chosen.length === 4 && !chosen.some((one) => one.title || one.item);
    const best =
      (needsTitle ? rest.find((one) => one.title && (one.said || hasCapital(one.label))) : undefined) ?? fuller ?? top;
    chosen.push(best);
    rest = rest.filter((one) => one !== best && !repeats(one, best));
  }
  return chosen;
}

export function findTopics(
  material: Material,
  spelling: Spelling,
  roster: Roster,
  organisations: Organisation[],
): Topic[] {
  const { feed, episode, sponsors, context, language, said } = material;
  const numbering = new Set(
    partsOf(episode.title.match(NUMBERING)?.join(' ') ?? '').filter((part) => /\d\D|\D\d/.test(part)),
  );
  const routine = new Map(context.routine);
  const nameParts = new Set(roster.entries.flatMap(({ parts }) => parts));
  const show = partsOf(feed.title).join(' ');
  const isSomethingElse = ({ key, label, title, heading }: Ranked): boolean => {
    const parts = partsOf(label);
    if (parts.some((part) => numbering.has(part) || (nameParts.has(part) && !spelling.isUsuallyLower(part))))
      return true;
    if (parts.length > 1 && (contains(show, parts.join(' ')) || contains(parts.join(' '), show))) return true;
    if (title + heading > 0) return false;
    const isPerson =
      parts.length === 1
        ? hasCapital(label) && isGivenName(key)
        : (nameLikelihoodOf(label, spelling) > 0 && isGivenName(parts[0] ?? '')) ||
          /^\p{Lu}{3,} \p{Lu}{4,}$/u.test(label);
    const isSponsor = sponsors.some(
      (name) =>
        name === label.toLowerCase() || (hasCapital(label) && name.startsWith(`${key} `) && !contains(show, key)),
    );
    return isPerson || isSponsor || organisations.some(({ name }) => name === label);
  };

  const ranked = gatherEvidence(material, spelling)
    .filter((one) => one.nominal > 0 && (one.total > 1 || one.said === 0))
    .map((one): Ranked => {
      const label = labelOf(one, spelling, material);
      // What the whole show is about still joins it to other shows, but says little about this episode.
      const share = routine.get(one.key) ?? routine.get(label.toLowerCase()) ?? 0;
      return { ...one, label, score: scoreOf(one, label, material) * (1 - (said.length > 0 ? 0.6 : 1) * share) };
    })
    .filter((one) => one.score > 0 && !isSomethingElse(one))
    .sort((a, b) => b.score - a.score);

  const picked = pick(ranked, said.length > 0 ? MAX_TOPICS : MAX_FROM_NOTES);
  const remaining = language.isEnglish && said.length > LONG_SPEECH ? withoutPassing(picked) : picked;
  const topics = remaining.map(({ key, label, forms }) => {
    // "databases" joins "database", but "pandas" is a name unless the episode also speaks of one panda.
    const isPlural =
      !key.includes(' ') &&
      !hasCapital(label) &&
      (isOrdinary(label, 60) || (forms.get(key)?.count ?? 0) * 6 >= (forms.get(label)?.count ?? Infinity));
    return { id: topicIdOf(isPlural ? key : label, language), label };
  });
  return topics.filter(({ id }, index) => topics.findIndex((other) => other.id === id) === index);
}
