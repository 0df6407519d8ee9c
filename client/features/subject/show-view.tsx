import { Library, Plus } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { kindOf } from '../../../shared/corpus/ids.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useIsOperator, useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { offlinePolicy, offlineShows, setShowOffline } from '../../common/device/transcripts.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { ListenOffer } from '../../common/library/listen-offer.tsx';
import { commonMentions } from '../../common/library/related.ts';
import { Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { NoteSection } from './note-section.tsx';
import { ActionLink, Actions, LongText, Mentions } from './parts.tsx';
import type { SubjectOf } from './read-subject.ts';

const SHOWN = { episodes: 5, mentions: 12 };

function OfflineShowToggle({ showId, episodeIds }: { showId: string; episodeIds: string[] }): ReactNode {
  const everything = useStore(offlinePolicy) === 'all';
  const chosen = useStore(offlineShows).includes(showId);
  const storedCount = useLiveQuery(() => db.transcripts.where('id').anyOf(episodeIds).count(), [episodeIds], 0);
  return (
    <div className="card subject-option">
      <Toggle checked={everything || chosen} disabled={everything} onChange={(on) => void setShowOffline(showId, on)}>
        <span className="column tight">
          Keep this show’s transcripts offline
          <span className="muted small">
            {storedCount} of {episodeIds.length} on this device{(everything || chosen) && '. New ones follow.'}
          </span>
        </span>
      </Toggle>
    </div>
  );
}

export function ShowView({ subject }: { subject: SubjectOf<'show'> }): ReactNode {
  const { id, show, cards } = subject;
  const isOperator = useIsOperator();
  const isFollowed = useLiveQuery(() => db.subscriptions.get(id), [id]);
  const mentions = useMemo(() => commonMentions(cards), [cards]);
  const transcribed = useMemo(() => cards.filter(({ source }) => source !== 'show-notes').map(({ id }) => id), [cards]);
  const leading = (kind: string): typeof mentions =>
    mentions.filter(({ id }) => kindOf(id) === kind).slice(0, SHOWN.mentions);
  return (
    <>
      <div className="column">
        <div className="subject-byline">
          <ShowCover id={id} title={show.title} size={76} />
          <div className="grow column tight">
            <h2 className="subject-title" dir="auto">
              {show.title}
            </h2>
            <p className="muted small">{count(cards.length, 'episode')} in your library</p>
          </div>
        </div>
        <Actions subject={subject}>
          <ActionLink to={paths.library({ show: id })} icon={Library}>
            All episodes
          </ActionLink>
          {isOperator && isFollowed && (
            <ActionLink to={paths.add(id)} icon={Plus}>
              Add episodes
            </ActionLink>
          )}
        </Actions>
        <ListenOffer key={id} feedId={id} title={show.title} />
        {show.description && <LongText text={show.description} />}
        {transcribed.length > 0 && <OfflineShowToggle showId={id} episodeIds={transcribed} />}
      </div>
      <Mentions title="Topics" mentions={leading('topic')} />
      <Mentions title="People" mentions={leading('person')} />
      <NoteSection id={id} label={subject.label} />
      <Section title="Newest episodes">
        <ul className="list">
          {cards.slice(0, SHOWN.episodes).map((card) => (
            <li key={card.id}>
              <EpisodeRow card={card} />
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}
