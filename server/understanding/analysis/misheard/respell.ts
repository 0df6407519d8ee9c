// Corrects the names in a machine transcript to the spellings that the publisher uses, so that a mishearing is no new
// person or topic, and search finds the name.
import type { Segment } from '../../../../shared/contract/episodes.ts';
import { runsOf } from '../people/names.ts';
import { languageOf, type Language } from '../text/language.ts';
import { isGivenName, isOrdinary } from '../text/lexicon.ts';
import { isCapitalised, isStopWord, untaggedWordsOf, type Word } from '../text/words.ts';
import { Glossary, LONGEST_NAME, type Name } from './glossary.ts';
import { heardWordOf, missBetween, type Heard, type HeardWord } from './near-miss.ts';
import { runTogether } from './sound.ts';
import { isLocal, ORIGINS, writingsOf, type Publication } from './writings.ts';

interface Match {
  /** The index of the first word, and of the one after the last. */
  from: number;
  to: number;
  /** The name, or null for words that are already a name's right spelling. */
  name: Name | null;
  miss: number;
}

/** A recogniser may hear one word more than the name has. */
const WIDEST = LONGEST_NAME + 1;

class Respeller {
  private readonly known = new Map<string, HeardWord>();
  /** The words of the full names that were heard and match no spelling. Each is somebody's own. */
  private readonly strangers = new Set<string>();

  constructor(
    private readonly glossary: Glossary,
    private readonly language: Language,
  ) {}

  private heardWord({ text, joined }: Word): HeardWord {
    const key = joined ? ` ${text}` : text;
    const word = this.known.get(key) ?? heardWordOf(text, joined, this.glossary, this.language);
    this.known.set(key, word);
    return word;
  }

  private nearest(words: HeardWord[], isBesideName: boolean): Pick<Match, 'name' | 'miss'> | undefined {
    const heard: Heard = { words, sound: runTogether(words.map(({ sound }) => sound)), isBesideName };
    const parts = words.map(({ part }) => part);
    const isRight = this.glossary.has(parts);
    const near = [...this.glossary.soundingLike(heard.sound)].flatMap((name) => {
      // The show's other episodes may hold a mishearing of a name that this episode spells.
      if (name.parts.join() === parts.join()) return { name, miss: isLocal(name.origin) ? -1 : 0.15 };
      if (isRight && !isLocal(name.origin)) return [];
      const miss = missBetween(heard, name, this.glossary, this.language);
      return miss === null ? [] : { name, miss: miss + ORIGINS.indexOf(name.origin) * 0.02 };
    });
    const [best] = near.sort((a, b) => a.miss - b.miss);
    return best?.name.parts.join() === parts.join() ? { name: null, miss: 0 } : best;
  }

  /** Makes the transcript's commonest spelling of each name that nobody wrote the right one. */
  learn(lines: Word[][]): void {
    const counts = new Map<string, { words: Word[]; count: number }>();
    for (const run of lines.flatMap((words) => runsOf(words, this.language))) {
      for (const words of run.words.length > 1 ? [run.words, ...run.words.map((word) => [word])] : [run.words]) {
        const key = words.map(({ lower }) => lower).join(' ');
        counts.set(key, { words, count: (counts.get(key)?.count ?? 0) + 1 });
      }
    }
    for (const { words, count } of [...counts.values()].sort((a, b) => b.count - a.count)) {
      const heard = words.map((word) => this.heardWord(word));
      if (this.nearest(heard, false)?.name) continue;
      if (count > 1 && heard.some(({ kind }) => kind === 'stray')) this.glossary.add(words, 'heard');
      const isPerson =
        words.length > 1 && isGivenName(words[0]!.lower) && !words.some(({ lower }) => isOrdinary(lower, 15));
      if (isPerson) for (const { part } of heard) this.strangers.add(part);
    }
  }

  private matchesIn(words: Word[]): Match[] {
    const heard = words.map((word) => this.heardWord(word));
    const isName = (word?: Word): boolean => !!word && isCapitalised(word.text) && !isStopWord(word, this.language);
    const matches: Match[] = [];
    for (let from = 0; from < words.length; from++) {
      for (let to = from + 1; to <= Math.min(words.length, from + WIDEST); to++) {
        const last = words[to - 1]!;
        // Numbers, addresses and words spelt out letter by letter are left as they are.
        if ((to > from + 1 && !last.joined) || /[\d.+#&_]|^.-./.test(last.text)) break;
        const some = heard.slice(from, to);
        const isPlain = some.every(({ kind }) => kind === 'stop' || kind === 'ordinary');
        if (isPlain && (some.length === 1 || some.some(({ kind }) => kind === 'stop'))) continue;
        const isBesideName =
          (words[from]!.joined && isName(words[from - 1])) || (!!words[to]?.joined && isName(words[to]));
        const match = this.nearest(some, isBesideName);
        const isStranger = some.length === 1 && this.strangers.has(some[0]!.part) && match?.name?.origin !== 'heard';
        if (match && !isStranger) matches.push({ from, to, ...match });
      }
    }
    return matches;
  }

  respelt(text: string, words: Word[]): string {
    // A whole name explains more than one of its words does.
    const size = ({ name, from, to }: Match): number => name?.parts.length ?? to - from;
    const chosen: Match[] = [];
    for (const match of this.matchesIn(words).sort((a, b) => size(b) - size(a) || a.miss - b.miss))
      if (chosen.every(({ from, to }) => to <= match.from || from >= match.to)) chosen.push(match);
    return chosen
      .sort((a, b) => b.from - a.from)
      .reduce((whole, { from, to, name }) => {
        const [first, last] = [words[from]!, words[to - 1]!];
        if (!name) return whole;
        // A title's capitals are not carried over to the words that were right.
        const spelt = name.text
          .split(' ')
          .map((word, at) => (words[from + at]?.lower === word.toLowerCase() ? words[from + at]!.text : word));
        return whole.slice(0, first.start) + spelt.join(' ') + whole.slice(last.start + last.text.length);
      }, text);
  }
}

/** The segments with their names corrected. Doubtful segments are neither learnt from nor changed. */
export function withNamesRespelt(segments: Segment[], input: Publication): Segment[] {
  const sure = segments.map(({ text, doubtful }) => (doubtful ? '' : text));
  const language = languageOf(sure.join(' ').trim(), input.feed.language);
  const lines = sure.map((text) => untaggedWordsOf(text, language));
  const respeller = new Respeller(new Glossary(writingsOf(input), language), language);
  respeller.learn(lines);
  return segments.map((segment, index) => ({ ...segment, text: respeller.respelt(segment.text, lines[index] ?? []) }));
}
