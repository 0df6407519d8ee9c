// The search index in memory. Passages come in groups (an episode's, a transcript's, a note's) that change as one.
// MiniSearch's term tree finds beginnings and near spellings. Scoring is done here, in flat arrays: the library builds
// an object for every match, which takes too long for a keystroke when a word is in a third of the passages.
import SearchableMap from 'minisearch/SearchableMap';
import type { Hit, Origin, Passage } from '../../../shared/contract/search.ts';
import { mergeHits, passes, WEIGHTS, type Filters } from '../../../shared/discovery/search/passages.ts';
import { isPrefix, isUnspaced, queryTermsOf, termsOf } from '../../../shared/discovery/search/terms.ts';

export interface Found {
  hits: Hit[];
  /** The terms to highlight. */
  terms: string[];
  /** The match is `near` when spelling had to be forgiven, and `some` when no passage had every word. */
  match: 'exact' | 'near' | 'some';
}

interface Group {
  version: string;
  /** The group's passages have consecutive ids from this one. */
  first: number;
  passages: Passage[];
  /** What each passage's type and length make a match in it worth. */
  weights: number[];
  origin?: Origin;
}

/** The terms with their passages' ids, and the groups, each as JSON. */
export type SavedIndex = [postings: string, groups: string];

/** BM25's length normalisation, for a term that occurs once. */
const lengthWeight = (terms: number): number => 2.2 / (1 + 1.2 * (0.25 + (0.75 * terms) / 16));
const MATCH_WEIGHTS = { whole: 1, beginning: 0.6, near: 0.5 };
/** A score and an id are packed into one number, so that a typed array can sort them. */
const IDS = 2 ** 26;

/** Two letters swapped count as two edits, which only a longer word can afford. */
const typosIn = (term: string): number => (isUnspaced(term) || term.length < 4 ? 0 : term.length < 6 ? 1 : 2);

export class PassageIndex {
  private postings = new SearchableMap<number[]>();
  private readonly groups = new Map<string, Group>();
  /**
   * The passages by id. A removed passage leaves a hole with a weight of zero, and stays in `postings` until the index
   * is saved.
   */
  private readonly passages: (Passage | undefined)[] = [];
  private readonly weights: number[] = [];

  static load([postings, groups]: SavedIndex): PassageIndex {
    const loaded = new PassageIndex();
    loaded.postings = SearchableMap.from(JSON.parse(postings) as [string, number[]][]);
    for (const [key, group] of JSON.parse(groups) as [string, Group][]) loaded.addGroup(key, group);
    return loaded;
  }

  save(): SavedIndex {
    const live = Array.from(this.postings, ([term, ids]) => [term, ids.filter((id) => this.passages[id])] as const);
    return [JSON.stringify(live.filter(([, ids]) => ids.length > 0)), JSON.stringify([...this.groups])];
  }

  /** The version of each group, by its key. An episode's key is its id. */
  versions(): Map<string, string> {
    return new Map(Array.from(this.groups, ([key, { version }]) => [key, version]));
  }

  put(key: string, version: string, passages: Passage[], origin?: Origin): void {
    this.remove(key);
    const first = this.passages.length;
    const weights = passages.map(({ text, type }, offset) => {
      const terms = termsOf(text);
      for (const term of new Set(terms)) this.postings.fetch(term, () => []).push(first + offset);
      return Math.round(1000 * WEIGHTS[type] * lengthWeight(terms.length));
    });
    this.addGroup(key, { version, first, passages, weights, origin });
  }

  private addGroup(key: string, group: Group): void {
    this.groups.set(key, group);
    for (const [offset, passage] of group.passages.entries()) {
      this.passages[group.first + offset] = passage;
      this.weights[group.first + offset] = group.weights[offset] ?? 0;
    }
  }

  remove(key: string): void {
    const { first = 0, passages = [] } = this.groups.get(key) ?? {};
    this.passages.fill(undefined, first, first + passages.length);
    this.weights.fill(0, first, first + passages.length);
    this.groups.delete(key);
  }

  search(query: string, filters: Filters, types?: Passage['type'][]): Found {
    const wanted = queryTermsOf(query);
    for (const match of wanted.length > 0 ? (['exact', 'near', 'some'] as const) : []) {
      const near = wanted.map((term) =>
        match === 'near' ? [...this.postings.fuzzyGet(term, typosIn(term)).keys()] : [],
      );
      const ranked = this.rank(wanted, near, match === 'some' ? 1 : wanted.length);
      const hits = mergeHits(this.hitsOf(ranked, filters, types), filters.limit);
      if (hits.length > 0) return { hits, terms: [...wanted, ...near.flat()], match };
    }
    return { hits: [], terms: [], match: 'exact' };
  }

  /** The passages with at least `needed` of the terms, packed with their scores, worst first. */
  private rank(wanted: string[], near: string[][], needed: number): Float64Array {
    const size = this.passages.length;
    const [scores, matched, lastTerm] = [new Float32Array(size), new Uint8Array(size), new Uint8Array(size)];
    for (const [position, term] of wanted.entries()) {
      // Spellings are listed best first, since a passage counts once for each term, by the first spelling that it has.
      const spellings: [ids: number[], weight: number][] = [[this.postings.get(term) ?? [], MATCH_WEIGHTS.whole]];
      if (isPrefix(term))
        for (const ids of this.postings.atPrefix(term).values()) spellings.push([ids, MATCH_WEIGHTS.beginning]);
      for (const other of near[position] ?? []) spellings.push([this.postings.get(other) ?? [], MATCH_WEIGHTS.near]);
      const rarity = Math.log(1.1 + size / (1 + spellings.reduce((sum, [ids]) => sum + ids.length, 0)));
      for (const [ids, weight] of spellings) {
        for (const id of ids) {
          if (lastTerm[id] === position + 1) continue;
          lastTerm[id] = position + 1;
          matched[id] = (matched[id] ?? 0) + 1;
          scores[id] = (scores[id] ?? 0) + weight * rarity;
        }
      }
    }
    const packed: number[] = [];
    for (let id = 0; id < size; id++) {
      if ((matched[id] ?? 0) >= needed) packed.push(Math.round((scores[id] ?? 0) * (this.weights[id] ?? 0)) * IDS + id);
    }
    return new Float64Array(packed).sort();
  }

  private *hitsOf(ranked: Float64Array, filters: Filters, types?: Passage['type'][]): Generator<Hit> {
    for (const packed of ranked.reverse()) {
      const passage = this.passages[packed % IDS];
      if (!passage || (types && !types.includes(passage.type))) continue;
      const origin = this.groups.get(passage.episodeId ?? '')?.origin;
      if (passes(passage, origin, filters)) yield { ...passage, ...origin, score: Math.floor(packed / IDS) };
    }
  }
}
