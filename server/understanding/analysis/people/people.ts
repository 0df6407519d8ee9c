// Finds the people in an episode. Feed tags, the title, the notes and speaker labels are believed before the
// transcript.
import type { Material } from '../material.ts';
import { readNotes } from '../notes.ts';
import { isKnownName } from '../text/lexicon.ts';
import type { Spelling } from '../text/spelling.ts';
import { wordsOf } from '../text/words.ts';
import { isGuestInTitle, isListed, isPlaceholder } from './cues.ts';
import { mentionsIn, roleInProse, type Mention, type RoleOf } from './mentions.ts';
import { isSamePerson, nameLikelihoodOf, partsOf } from './names.ts';
import { Roster } from './roster.ts';

/** Guests are introduced within this many characters of speech. */
const INTRODUCTION = 4000;
const OPENING_SENTENCES = 15;
/** A name in this share of a show's episodes belongs to the show. */
const REGULAR = 0.6;

function addHosts(roster: Roster, material: Material, spelling: Spelling): void {
  const { feed, episode, language } = material;
  const tagged = [...episode.people, ...feed.people];
  for (const { name, role } of tagged) {
    // A person tag with no role is a host. Producers, editors and artists are not in the conversation.
    if (/guest/.test(role ?? '')) roster.add(name, 'guest');
    else if (/host|narrator/.test(role ?? 'host')) roster.add(name, 'host');
  }
  if (roster.has('host')) return;
  const about = readNotes(feed.description)
    .map(({ text }) => text)
    .join(' ')
    .slice(0, 2000);
  for (const author of (feed.author ?? '').replace(/\([^()]*\)/g, '').split(/[,&/;|]| (?:and|und|et|y|e) /)) {
    const name = author.trim().replace(/^(?:Dr|Prof)\.? /, '');
    const likeness = nameLikelihoodOf(name, spelling);
    if (
      likeness === 2 ||
      (likeness === 1 &&
        name !== feed.title &&
        !partsOf(name).some((part) => part.length > 3 && language.stopWords.has(part)))
    )
      roster.add(name, 'host');
  }
  for (const { text, role } of mentionsIn(
    { text: about, words: wordsOf(about, language) },
    material,
    spelling,
    roleInProse,
  )) {
    if (role === 'host') roster.add(text, 'host');
  }
}

/** How often each word is said with a capital, as a name on its own is. */
function callsIn({ said, written }: Material): Map<string, number> {
  const calls = new Map<string, number>();
  for (const { words } of [...said, ...written]) {
    words.forEach(({ text, lower }, index) => {
      const next = words[index + 1];
      if (text !== lower && !(next?.joined && next.text !== next.lower)) calls.set(lower, (calls.get(lower) ?? 0) + 1);
    });
  }
  return calls;
}

function addWritten(roster: Roster, material: Material, spelling: Spelling, labels: string[]): void {
  const { title, written, context, speech, feed } = material;
  const calls = callsIn(material);
  const regulars = new Set(context.names.flatMap(([name, share]) => (share >= REGULAR ? name : [])));
  const speaks = ({ text }: Mention): boolean =>
    labels.some((label) => label === text.split(' ')[0] || isSamePerson(partsOf(label), partsOf(text)));
  const isCalled = ({ words }: Mention): boolean => calls.has(words[0]?.lower ?? '');
  const isGreeted = ({ words }: Mention): boolean =>
    new RegExp(`(?:[Ww]elcome[^.?!]{0,30}|Hey,?|Hi,?) ${words[0]?.text}\\b|\\b${words[0]?.text}, welcome`).test(
      speech.text.slice(0, INTRODUCTION * 2),
    );

  const lead = written.find(({ isAside, line }) => !isAside && !line.isHeading)?.line;
  const entries = new Set<Mention>();
  const inNotes = written.flatMap((sentence, order) => {
    const { section } = sentence.line;
    const roleOf: RoleOf = (before, after) => {
      const isEntry = /^(?:[^:]{0,30}: )?$/.test(before) || /(?:,| and| &) $/.test(before);
      if (isEntry && section === 'guests') return 'guest';
      if (isEntry && section === 'hosts') return 'host';
      // Further down, notes tell of who talked to whom elsewhere.
      return order < OPENING_SENTENCES ? roleInProse(before, after) : 'mentioned';
    };
    const mentions = mentionsIn(sentence, material, spelling, roleOf);
    const isLead = sentence.line === lead;
    for (const one of mentions) {
      if (
        one.start === 0 &&
        sentence.line.marked.length > 0 &&
        /^(?::|$| on | [-–—(])/.test(sentence.text.slice(one.end))
      )
        entries.add(one);
      // Someone whom the notes open with, and whom the hosts call by their given name, is a guest.
      if (
        isLead &&
        one.role === 'mentioned' &&
        (calls.get(one.words[0]?.lower ?? '') ?? 0) >= 1 &&
        /\bwith\b|:/.test(sentence.text.slice(0, one.start))
      )
        one.role = 'guest';
    }
    // When a name in a list is a guest's, so is the name before it.
    mentions.forEach((one, index) => {
      const next = mentions[index + 1];
      if (one.role === 'mentioned' && next?.role === 'guest' && isListed(sentence.text.slice(one.end, next.start)))
        one.role = 'guest';
    });
    return sentence.isAside
      ? mentions.filter(({ role }) => role === 'host')
      : mentions.map((one) => (section === 'guests' && one.role === 'guest' ? { ...one, likeness: 2 } : one));
  });
  const inTitle = mentionsIn(title, material, spelling, (before, after) =>
    isGuestInTitle(before, after) ? 'guest' : 'mentioned',
  );
  const isInProse = ({ text }: Mention): boolean =>
    inNotes.some((other) => other.text === text && other.role !== 'mentioned');
  const settled = [...roster.entries.map(({ name }) => name), ...inTitle.map(({ text }) => text)];
  for (const mention of [...inTitle, ...inNotes]) {
    const { text, likeness } = mention;
    const role = mention.role === 'mentioned' && (speaks(mention) || isGreeted(mention)) ? 'guest' : mention.role;
    const isConfirmed =
      speaks(mention) || isGreeted(mention) || (role !== 'mentioned' && (isCalled(mention) || isInProse(mention)));
    if ((likeness < 2 && !isConfirmed) || (feed.title.includes(text) && likeness < 2)) continue;
    const isHost = regulars.has(text) && (role !== 'mentioned' || !roster.has('host'));
    const isListed = entries.has(mention) && !settled.some((name) => isSamePerson(partsOf(name), partsOf(text)));
    roster.add(text, isHost ? 'host' : role, { weight: inTitle.includes(mention) ? 10 : 3, isListed });
  }
}

function addSpoken(roster: Roster, material: Material, spelling: Spelling, labels: string[]): void {
  const needsGuest = !roster.has('guest') && labels.length === 0;
  const needsHost = !roster.has('host');
  const [known, heard] = [new Set(material.context.names.map(([name]) => name)), new Set<string>()];
  for (const label of labels.filter((name) => name.includes(' '))) roster.add(label, 'mentioned');
  for (const sentence of material.said) {
    if (sentence.isAdvert) continue;
    const isOpening = sentence.start < INTRODUCTION;
    const roleOf: RoleOf = (before, after) => {
      if (!isOpening) return 'mentioned';
      const role =
        /\b(?:I['’]m|I am|[Mm]y name is) $/.test(before) && sentence.start < INTRODUCTION / 4
          ? 'host'
          : roleInProse(before, after);
      return (role === 'host' ? needsHost : needsGuest) ? role : 'mentioned';
    };
    for (const { text, words, role, likeness } of mentionsIn(sentence, material, spelling, roleOf)) {
      // A name that was heard once and is known nowhere else is more often misspelt than not.
      const isSure =
        role !== 'mentioned' || heard.has(text) || isKnownName(words.at(-1)?.lower ?? '') || known.has(text);
      const isTwoSpeakers = words.every((word) => labels.includes(word.text));
      if (isTwoSpeakers || (material.heardOnce?.hasPerson(text, role) && !roster.find(text, true))) continue;
      if ((likeness >= 2 && isSure) || (role === 'host' && !roster.has('host')) || roster.find(text, true))
        roster.add(text, role, { isMisheard: true });
      heard.add(text);
    }
  }
  // Whoever has a speaker label is present. With no host known, the first label is taken for the host's.
  for (const label of labels) {
    const isHost = !roster.has('host') && roster.find(label)?.role !== 'guest';
    roster.add(label, isHost ? 'host' : 'guest');
  }
}

/**
 * The speaker labels in order of appearance, but whoever welcomes the listener comes first: a show may open with a clip
 * of its guest.
 */
function labelsOf({ speech, said }: Material): string[] {
  const welcome = said.find(({ text, start }) => start < INTRODUCTION && /\bwelcome\b/i.test(text));
  const speakers = [welcome && speech.segmentAt(welcome.start), ...speech.segments].flatMap(
    (segment) => segment?.speaker ?? [],
  );
  return [...new Set(speakers)].filter((label) => !isPlaceholder(label)).slice(0, 50);
}

export function findPeople(material: Material, spelling: Spelling): Roster {
  const roster = new Roster();
  const labels = labelsOf(material);
  addHosts(roster, material, spelling);
  const hostsKnown = roster.entries.length;
  addWritten(roster, material, spelling, labels);
  const writtenKnown = roster.entries.length;
  addSpoken(roster, material, spelling, labels);
  // The show's most used spelling of a name becomes every episode's, so that the person is one node in the graph.
  const known = material.context.names.map(([name, share]) => ({ name, share, parts: partsOf(name) }));
  roster.entries.forEach((entry, index) => {
    if (index < hostsKnown || material.title.text.includes(entry.name)) return;
    const usual = known.find(
      ({ name, parts }) =>
        isSamePerson(parts, entry.parts) &&
        nameLikelihoodOf(name, spelling) >= (parts.length > entry.parts.length || index >= writtenKnown ? 2 : 1),
    );
    const isAsUsual =
      index < writtenKnown && known.some(({ name, share }) => name === entry.name && share === usual?.share);
    if (usual && !isAsUsual) entry.name = usual.name;
  });
  return roster;
}
