import type { Episode, EpisodeCard, Insight, Quote, Show } from '../../../shared/contract/episodes.ts';
import { episodeIdOf, kindOf } from '../../../shared/corpus/ids.ts';
import { readAllCards } from '../../common/device/cards.ts';
import { db } from '../../common/device/database.ts';
import { mentionsOf } from '../../common/library/related.ts';

export type Subject = { id: string; label: string } & (
  | { kind: 'show'; show: Show; cards: EpisodeCard[] }
  | { kind: 'episode'; episode: Episode }
  | { kind: 'insight'; episode: Episode; insight: Insight }
  | { kind: 'quote'; episode: Episode; quote: Quote }
  | { kind: 'topic' | 'person' | 'org'; cards: EpisodeCard[] }
);

export type SubjectOf<Kind> = Subject & { kind: Kind };

/** Reads a subject, or returns null when this device's copy does not have it. */
export async function readSubject(id: string): Promise<Subject | null> {
  const kind = kindOf(id);
  if (kind === 'show') {
    const [show, all] = [await db.shows.get(id), await readAllCards()];
    return show ? { id, kind, label: show.title, show, cards: all.filter(({ feedId }) => feedId === id) } : null;
  }
  if (kind === 'topic' || kind === 'person' || kind === 'org') {
    const nameIn = (card: EpisodeCard): string | undefined => mentionsOf(card).find((each) => each.id === id)?.label;
    const cards = (await readAllCards()).filter(nameIn);
    const label = cards[0] && nameIn(cards[0]);
    return label ? { id, kind, label, cards } : null;
  }
  const episode = await db.episodes.get(episodeIdOf(id) ?? '');
  if (!episode) return null;
  if (episode.id === id) return { id, kind: 'episode', label: episode.title, episode };
  const insight = episode.insights.find((each) => each.id === id);
  if (insight) return { id, kind: 'insight', label: insight.text, episode, insight };
  const quote = episode.insights.flatMap(({ quotes }) => quotes).find((each) => each.id === id);
  return quote ? { id, kind: 'quote', label: quote.text, episode, quote } : null;
}

/** The words that go with a subject's link when it is shared. */
export function sharedTitleOf(subject: Subject): string {
  const isSaid = subject.kind === 'quote' || subject.kind === 'insight';
  return isSaid && subject.episode.source === 'speech-to-text'
    ? `${subject.label} (machine transcript)`
    : subject.label;
}
