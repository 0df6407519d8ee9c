import { ExternalLink, FileDown, Play, ScrollText } from 'lucide-react';
import { lazy, Suspense, useState, type ReactNode } from 'react';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { date, duration } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { downloadTranscript, isOfflineByPolicy, removeTranscripts } from '../../common/device/transcripts.ts';
import { MachineLabel } from '../../common/library/machine-label.tsx';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { playFrom, resume } from '../../common/player/play.ts';
import { playback } from '../../common/player/playback.ts';
import { Button, Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { Notice } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import { NoteSection } from './note-section.tsx';
import { ActionButton, ActionLink, Actions, InsightCard, LongText, Mentions } from './parts.tsx';
import type { SubjectOf } from './read-subject.ts';
import { ShowNotesNotice } from './show-notes-notice.tsx';
import { Similar } from './similar.tsx';

const ExportSheet = lazy(() => import('../../common/exports/export-sheet.tsx'));
const INSIGHTS_SHOWN = 5;

function Insights({ episode }: { episode: Episode }): ReactNode {
  const [all, setAll] = useState(false);
  const { insights } = episode;
  const shown = all ? insights : insights.slice(0, INSIGHTS_SHOWN);
  return (
    <Section title="Insights">
      {insights.length === 0 ? (
        <p className="muted">No insights were drawn from this episode.</p>
      ) : (
        <ul className="list">
          {shown.map((insight) => (
            <InsightCard key={insight.id} episode={episode} insight={insight} />
          ))}
        </ul>
      )}
      {shown.length < insights.length && (
        <Button onClick={() => setAll(true)}>Show all {insights.length} insights</Button>
      )}
    </Section>
  );
}

function ExportEpisode({ id }: { id: string }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button kind="quiet" icon={FileDown} onClick={() => setOpen(true)}>
        Export this episode
      </Button>
      <Suspense>{open && <ExportSheet episodeId={id} onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}

function OfflineTranscriptToggle({ episode: { id, feedId } }: { episode: Episode }): ReactNode {
  const isStored = useLiveQuery(async () => (await db.transcripts.where({ id }).count()) > 0, [id], false);
  const setStored = (on: boolean): void =>
    void (on ? downloadTranscript(id) : removeTranscripts([id])).catch(toastFailure);
  return (
    <div className="card subject-option">
      <Toggle checked={isStored} disabled={isStored && isOfflineByPolicy(feedId)} onChange={setStored}>
        Keep the transcript offline
      </Toggle>
    </div>
  );
}

export function EpisodeView({ subject }: { subject: SubjectOf<'episode'> }): ReactNode {
  const openSubject = useOpenSubject();
  const { episode } = subject;
  const { id, summary, durationSeconds, link } = episode;
  const people = episode.people.map(({ id, name, role }) => ({
    id,
    label: name,
    aside: role === 'mentioned' ? undefined : role,
  }));
  const bullets = summary.bullets.filter((bullet) => !summary.text?.includes(bullet));
  return (
    <>
      <div className="column">
        <h2 className="subject-title" dir="auto">
          {episode.title}
        </h2>
        <button type="button" className="subject-byline" onClick={() => openSubject(episode.feedId)}>
          <ShowCover id={episode.feedId} title={episode.feedTitle} size={44} />
          <span className="grow column tight">
            <strong className="one-line" dir="auto">
              {episode.feedTitle}
            </strong>
            <span className="muted small">
              {date(episode.publishedAt)}
              {durationSeconds ? ` · ${duration(durationSeconds)}` : ''}
            </span>
            {episode.source === 'speech-to-text' && <MachineLabel />}
          </span>
        </button>
        <Actions subject={subject}>
          {episode.hasAudio && (
            <ActionButton icon={Play} onClick={() => (playback.get()?.episodeId === id ? resume() : playFrom(id, 0))}>
              Play
            </ActionButton>
          )}
          {episode.hasTranscript && (
            <ActionLink to={paths.transcript(id)} icon={ScrollText}>
              Transcript
            </ActionLink>
          )}
        </Actions>
        {episode.source === 'show-notes' ? (
          <ShowNotesNotice episode={episode} />
        ) : (
          episode.notice && <Notice>{episode.notice}</Notice>
        )}
      </div>
      {(summary.text || bullets.length > 0) && (
        <Section title="Summary">
          {summary.text && <LongText text={summary.text} />}
          {bullets.length > 0 && (
            <ul className="subject-bullets" dir="auto">
              {bullets.map((bullet, index) => (
                <li key={index}>{bullet}</li>
              ))}
            </ul>
          )}
        </Section>
      )}
      <Insights episode={episode} />
      <Mentions title="Topics" mentions={episode.topics} />
      <Mentions title="People" mentions={people} />
      <Mentions title="Organisations" mentions={episode.organisations.map(({ id, name }) => ({ id, label: name }))} />
      <NoteSection id={id} label={subject.label} />
      <Similar episode={episode} />
      <div className="column">
        {episode.hasTranscript && <OfflineTranscriptToggle episode={episode} />}
        <ExportEpisode id={id} />
        {link && /^https?:\/\//i.test(link) && (
          <a className="button quiet" href={link} target="_blank" rel="noreferrer">
            <ExternalLink size={18} aria-hidden /> The publisher’s page
          </a>
        )}
      </div>
    </>
  );
}
