// An episode's title, notes and speech, read once into the sentences and words that every finder works from.
import type { EpisodeSource } from '../../../shared/contract/episodes.ts';
import type { FeedContext, FeedDetails, FeedEpisode } from '../feed.ts';
import { fingerprintOf } from './context.ts';
import { HeardOnce } from './misheard/heard-once.ts';
import { writingsOf, type Publication } from './misheard/writings.ts';
import { readNotes, type NoteLine } from './notes.ts';
import { outlineOf, type OutlineItem } from './outline.ts';
import { isAdvert, isRoutine, markAdverts, sponsorsOf } from './promotion.ts';
import { languageOf, type Language } from './text/language.ts';
import { sentencesOf } from './text/sentences.ts';
import type { Speech } from './text/speech.ts';
import { wordsOf, type Word } from './text/words.ts';

export interface Sentence {
  text: string;
  words: Word[];
  /** Whether the sentence is outside the episode's substance, as an advertisement or a greeting is. */
  isAside: boolean;
}

interface Said extends Sentence {
  /** The sentence's offset in the speech's text. */
  start: number;
  isAdvert: boolean;
}

export interface Written extends Sentence {
  line: NoteLine;
}

export interface Material {
  feed: FeedDetails;
  episode: FeedEpisode;
  context: FeedContext;
  language: Language;
  /** The episode's title, without its number. */
  title: Sentence;
  written: Written[];
  outline: OutlineItem[];
  speech: Speech;
  said: Said[];
  sponsors: string[];
  /** The words that are too uncertain to name anything, or null unless a machine made the transcript. */
  heardOnce: HeardOnce | null;
}

/** This many characters are about nine hours of talk. The rest stays in the transcript but is not analysed. */
export const MAX_ANALYSED = 500_000;
/** An episode's number, as in "#12", "Episode 12", "S2 E10", "ALT047" and "10.42-". */
export const NUMBERING =
  /(?:^|(?<=[-–—|:(] ?))(?:#|(?:ep(?:isode|isodio)?|épisode|folge|puntata|no)\.? ?#?)\d+\)?|\bs\d{1,2} ?e\d+|^[\d.]{1,6}(?=[:.)-]| [-–—|])|^[a-z]{2,4}\d{3,4}\b/giu;

const blanked = (text: string): string => '|'.repeat(text.length);

export function materialOf(input: Publication, speech: Speech, source: EpisodeSource): Material {
  const { feed, episode, context } = input;
  const notes = readNotes(episode.description);
  const title = episode.title
    .slice(0, 300)
    .replace(NUMBERING, '')
    .replace(/^[\s:.|–—-]+/, '')
    .trim();
  const sample =
    speech.text.slice(Math.min(2000, speech.text.length / 4)).trim() ||
    [title, ...notes.map(({ text }) => text)].join(' ');
  const language = languageOf(sample, feed.language);

  const isMachineMade = source === 'speech-to-text';
  const spans = speech.sentences(MAX_ANALYSED, isMachineMade && language.isEnglish);
  const texts = spans.map((span) => speech.text.slice(...span));
  const sponsors = sponsorsOf(notes, texts);
  const adverts = markAdverts(texts, sponsors);
  const said = texts.map((text, index) => ({
    text,
    // Words in brackets are the transcriber's, as in "[laughs]".
    words: wordsOf(text.replace(/\[[^\]]{1,30}\]/g, blanked), language),
    start: spans[index]?.[0] ?? 0,
    isAdvert: adverts[index] ?? false,
    isAside: adverts[index] || isRoutine(text),
  }));

  const boilerplate = new Set(context.boilerplate);
  const written = notes.flatMap((line) =>
    sentencesOf(line.text).map((text) => ({
      text,
      words: wordsOf(text.replace(/(?:https?:|www\.)\S+/g, blanked), language),
      line,
      isAside:
        line.section === 'sponsors' ||
        line.section === 'credits' ||
        isAdvert(line.text) ||
        boilerplate.has(fingerprintOf(text)),
    })),
  );
  return {
    feed,
    episode,
    context,
    language,
    title: { text: title, words: wordsOf(title, language), isAside: false },
    written,
    outline: outlineOf(notes.filter(({ text }) => !boilerplate.has(fingerprintOf(text)))),
    speech,
    said,
    sponsors,
    heardOnce: isMachineMade
      ? new HeardOnce(
          speech.text,
          writingsOf(input).map(({ text }) => text),
        )
      : null,
  };
}
