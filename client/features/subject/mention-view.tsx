// A topic, a person or an organisation: who said what, over time and across shows.
import { Library } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { commonMentions, type Mention } from '../../common/library/related.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { insightsOn } from './insights-on.ts';
import { NoteSection } from './note-section.tsx';
import { ActionLink, Actions, InsightCard, Mentions } from './parts.tsx';
import type { SubjectOf } from './read-subject.ts';
import { Timeline } from './timeline.tsx';
import { WatchButton } from './watch-button.tsx';

const SHOWN = { episodes: 4, moreEpisodes: 8, insights: 2, mentions: 8 };
const ROLES = { host: 'Host of', guest: 'Guest in', mentioned: 'Mentioned in' };

function Said({ subject, card }: { subject: Mention; card: EpisodeCard }): ReactNode {
  const episode = useLiveQuery(() => db.episodes.get(card.id), [card.id]);
  const [all, setAll] = useState(false);
  const insights = episode ? insightsOn(subject, episode) : [];
  const shown = all ? insights : insights.slice(0, SHOWN.insights);
  return (
    <ul className="list">
      <li>
        <EpisodeRow card={card} />
      </li>
      {episode && shown.map((insight) => <InsightCard key={insight.id} episode={episode} insight={insight} />)}
      {shown.length < insights.length && (
        <li className="column">
          <Button kind="quiet" onClick={() => setAll(true)}>
            {insights.length - shown.length} more from this episode
          </Button>
        </li>
      )}
    </ul>
  );
}

/** "In 3 episodes · 2 shows", or for a person, "Guest in 1 episode · Mentioned in 2 episodes · 2 shows". */
function reachOf(id: string, cards: EpisodeCard[]): string {
  const roles = cards.map(({ people }) => people.find((person) => person.id === id)?.role);
  const asPerson = Object.entries(ROLES).flatMap(([role, words]) => {
    const episodes = roles.filter((each) => each === role).length;
    return episodes > 0 ? [`${words} ${count(episodes, 'episode')}`] : [];
  });
  const shows = count(new Set(cards.map(({ feedId }) => feedId)).size, 'show');
  return [...(asPerson.length > 0 ? asPerson : [`In ${count(cards.length, 'episode')}`]), shows].join(' · ');
}

export function MentionView({ subject }: { subject: SubjectOf<'topic' | 'person' | 'org'> }): ReactNode {
  const { id, kind, label, cards } = subject;
  const isOperator = useIsOperator();
  const [shown, setShown] = useState(SHOWN.episodes);
  const companions = useMemo(() => {
    // A host comes up with everything on their show.
    const withoutHosts = cards.map((card) => ({ ...card, people: card.people.filter(({ role }) => role !== 'host') }));
    return commonMentions(withoutHosts).filter((each) => each.id !== id);
  }, [cards, id]);
  return (
    <>
      <div className="column">
        <div className="column tight">
          <h2 className="subject-title" dir="auto">
            {label}
          </h2>
          <p className="muted small">{reachOf(id, cards)}</p>
        </div>
        <Actions subject={subject}>
          {isOperator && <WatchButton kind={kind === 'org' ? 'phrase' : kind} text={label} />}
          {kind === 'topic' && (
            <ActionLink to={paths.library({ topic: id })} icon={Library}>
              All episodes
            </ActionLink>
          )}
        </Actions>
      </div>
      <Timeline cards={cards} />
      <Section title="Who said what">
        {cards.slice(0, shown).map((card) => (
          <Said key={card.id} subject={subject} card={card} />
        ))}
        {shown < cards.length && (
          <Button onClick={() => setShown(shown + SHOWN.moreEpisodes)}>
            Show earlier episodes ({cards.length - shown})
          </Button>
        )}
      </Section>
      <Mentions title="Comes up with" mentions={companions.slice(0, SHOWN.mentions)} />
      <NoteSection id={id} label={label} />
    </>
  );
}
