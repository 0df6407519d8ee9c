// The people found so far in one episode, with the variants of each name joined.
import type { Person } from '../../../../shared/contract/episodes.ts';
import { slugOf } from '../../../../shared/corpus/ids.ts';
import { isSameGivenName, isSamePerson, partsOf } from './names.ts';

export interface Entry {
  name: string;
  parts: string[];
  role: Person['role'];
  weight: number;
}

const MAX_PEOPLE = 25;
const MAX_ENTRIES = 300;
const ORDER: Person['role'][] = ['guest', 'host', 'mentioned'];

export class Roster {
  readonly entries: Entry[] = [];

  /** A given name alone finds the one host or guest who has it. */
  find(name: string, isMisheard = false): Entry | undefined {
    const parts = partsOf(name);
    const same = this.entries.find((entry) => isSamePerson(entry.parts, parts, isMisheard));
    if (same || parts.length > 1) return same;
    const namesakes = this.entries.filter((entry) => isSameGivenName(entry.parts[0] ?? '', parts[0] ?? ''));
    const present = namesakes.filter(({ role }) => role !== 'mentioned');
    const fitting = present.length > 0 ? present : namesakes;
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /**
   * Adds a person. The first spelling of a name stays, so the most reliable sources go first, unless a later one
   * `isListed` as an entry of its own. The first role other than `mentioned` stays too.
   */
  add(name: string, role: Person['role'], { weight = 1, isMisheard = false, isListed = false } = {}): void {
    const entry = this.find(name, isMisheard);
    if (entry) {
      entry.weight += weight;
      if (entry.role === 'mentioned') entry.role = role;
      if (isListed) entry.name = name;
    } else if (slugOf(name) && this.entries.length < MAX_ENTRIES)
      this.entries.push({ name, parts: partsOf(name), role, weight });
  }

  has(role: Person['role']): boolean {
    return this.entries.some((entry) => entry.role === role);
  }

  /** The people in order: guests, hosts, then those mentioned most. */
  people(): Person[] {
    const rank = (entry: Entry): number =>
      ORDER.indexOf(entry.role) * 1e6 - (entry.role === 'mentioned' ? entry.weight : 0);
    const people = this.entries
      .toSorted((a, b) => rank(a) - rank(b))
      .map(({ name, role }) => ({ id: `person:${slugOf(name)}`, name, role }));
    return people
      .filter(({ id }, index) => people.findIndex((other) => other.id === id) === index)
      .slice(0, MAX_PEOPLE);
  }
}
