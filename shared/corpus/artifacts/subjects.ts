// The topics, people and organisations of an episode, merged across its two layers. Ids come from names, so the same
// subject has one id in every episode whatever wrote it, and no choice below depends on the order of the nodes.
import type { Organisation, Person, Topic } from '../../contract/episodes.ts';
import { slugOf } from '../ids.ts';
import { nodesOfType, type Layer, type LayerNode } from './layer.ts';
import { shortHash, textOf } from './loose.ts';
import type { Metadata } from './metadata.ts';

const MAX_SUBJECTS = 100;
const MAX_NAME = 200;
const ROLES: Person['role'][] = ['host', 'guest', 'mentioned'];
const PLACEHOLDER_ID = /^(?:person:|speaker:)?speaker[-_ ]?\d|^person:speaker-/i;
const PLACEHOLDER_NAME = /^(?:(?:speaker|spk|host|guest|unknown|unidentified)(?:-speaker)?-?\d*|speaker-[a-z]|\d+)$/;

/** The episode and its show. A name that means nothing elsewhere, such as "Speaker 1", gets an id scoped to them. */
export interface Scope {
  id: string;
  feedId: string;
}

const nameOf = ({ properties }: LayerNode): string | null =>
  textOf(properties.name, MAX_NAME) ?? textOf(properties.label, MAX_NAME);

/** Real GI files use a summary's whole sentences as topics. No other episode shares one, so they only clutter a map. */
function isSentence(label: string): boolean {
  const words = label.split(/\s+/).length;
  return words > 8 || label.length > 80 || /[。！？]$/.test(label) || (words > 4 && /\p{Ll}{3}[.!?]$/u.test(label));
}

export function topicOf(node: LayerNode): Topic | null {
  const label = node.type === 'Topic' ? (textOf(node.properties.label, MAX_NAME) ?? nameOf(node)) : null;
  const slug = label && !isSentence(label) && slugOf(label);
  return label && slug ? { id: `topic:${slug}`, label } : null;
}

function organisationOf(node: LayerNode): Organisation | null {
  const name = nameOf(node);
  const slug = name && slugOf(name);
  return name && slug ? { id: `org:${slug}`, name } : null;
}

/**
 * `person:speaker-01` is someone else in each episode, so that id is never used. A placeholder with no name stays in
 * its episode, and one with only a first name stays in its show.
 */
export function personOf(node: LayerNode, scope: Scope): Omit<Person, 'role'> | null {
  const isPlaceholder = PLACEHOLDER_ID.test(node.id);
  const name = nameOf(node) ?? (isPlaceholder ? node.id.replace(/^\w+:/, '') : null);
  const slug = name && slugOf(name);
  if (!name || !slug) return null;
  if (PLACEHOLDER_NAME.test(slug)) {
    const label = name.replace(/^speaker[-_ ]*0*(?=\w)/i, 'Speaker ');
    return { id: `person:${slug}.${scope.id.slice('episode:'.length)}`, name: label };
  }
  const isFirstName = isPlaceholder && !/\s/.test(name);
  return { id: isFirstName ? `person:${slug}.${shortHash(scope.feedId)}` : `person:${slug}`, name };
}

/** Returns one subject for each id, in order of first appearance. Of two spellings, the one that sorts first wins. */
function uniqueById<Subject extends { id: string }>(
  all: (Subject | null)[],
  spelling: (one: Subject) => string,
): Subject[] {
  const byId = new Map<string, Subject>();
  for (const subject of all) {
    const other = subject && byId.get(subject.id);
    if (subject && (!other || spelling(subject) < spelling(other))) byId.set(subject.id, subject);
  }
  return [...byId.values()].slice(0, MAX_SUBJECTS);
}

function peopleOf(layers: Layer[], speakers: Metadata['speakers'], scope: Scope): Person[] {
  const ranks = new Map<string, number>();
  const people = layers.flatMap((layer) =>
    nodesOfType(layer, 'Person').map((node) => {
      const person = personOf(node, scope);
      if (!person) return null;
      const name = nameOf(node)?.toLowerCase();
      const said = [
        node.properties.role,
        layer.joined(node.id, 'HOSTS').length > 0 && 'host',
        layer.joined(node.id, 'GUESTS_ON').length > 0 && 'guest',
        ...speakers.map((speaker) => speaker.name.toLowerCase() === name && speaker.role),
      ];
      const rank = ROLES.findIndex((role) => role === 'mentioned' || said.includes(role));
      ranks.set(person.id, Math.min(rank, ranks.get(person.id) ?? rank));
      return person;
    }),
  );
  return uniqueById(people, ({ name }) => name).map((person) => ({
    ...person,
    role: ROLES[ranks.get(person.id) ?? -1] ?? 'mentioned',
  }));
}

export function subjectsOf(
  layers: Layer[],
  speakers: Metadata['speakers'],
  scope: Scope,
): { topics: Topic[]; people: Person[]; organisations: Organisation[] } {
  const all = (type: string): LayerNode[] => layers.flatMap((layer) => nodesOfType(layer, type));
  const people = peopleOf(layers, speakers, scope);
  return {
    topics: uniqueById(all('Topic').map(topicOf), ({ label }) => label),
    // Those who take part come before those who are only talked about.
    people: people.sort((a, b) => Number(a.role === 'mentioned') - Number(b.role === 'mentioned')),
    organisations: uniqueById(all('Organization').map(organisationOf), ({ name }) => name),
  };
}
