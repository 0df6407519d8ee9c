import { ChevronRight, CircleAlert, CircleCheck, CircleDashed, CirclePause, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import type { Job, JobEpisode } from '../../../shared/contract/jobs.ts';
import { isOver } from '../../../shared/corpus/job.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useFact, useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { ListenOffer } from '../../common/library/listen-offer.tsx';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { StartFailure } from './start-failure.tsx';
import { useStartJob } from './use-start-job.ts';

function lookOf({ state }: JobEpisode, job: Job, card: EpisodeCard | undefined): [ReactNode, string] {
  const icon = (Icon: typeof CircleCheck, token: string): ReactNode => (
    <Icon size={22} color={`var(--${token})`} aria-hidden />
  );
  switch (state) {
    case 'waiting':
      return [icon(CircleDashed, 'muted'), isOver(job) ? 'Not done' : 'Waiting'];
    case 'working':
      if (job.paused || job.listening?.paused) return [icon(CirclePause, job.paused ? 'warn' : 'muted'), 'Paused'];
      return [<span key="" className="spinner" />, job.listening ? 'Listening…' : 'Working…'];
    case 'failed':
      return job.listening ? [icon(CircleAlert, 'warn'), 'Not transcribed'] : [icon(CircleX, 'bad'), 'Failed'];
    case 'added': {
      const found = [
        card?.source === 'show-notes' && 'From show notes',
        card?.source === 'speech-to-text' && 'Machine transcript',
        card?.insightCount && count(card.insightCount, 'insight'),
        card?.topics.length && count(card.topics.length, 'topic'),
      ];
      return [
        icon(CircleCheck, 'good'),
        found.filter(Boolean).join(' · ') || (job.listening ? 'Transcribed' : 'Added'),
      ];
    }
  }
}

/** Offers to look again for missing transcripts, which the publisher or a speech-to-text provider may now supply. */
function Upgrade({ job: { feedId, title }, ids }: { job: Job; ids: string[] }): ReactNode {
  const [isOperator, stack, starter] = [useIsOperator(), useFact('stack'), useStartJob()];
  if (!isOperator || !stack?.can.useModels || !feedId) return null;
  const label = `Look again for transcripts of ${title}`;
  return (
    <>
      <Button
        kind="quiet"
        busy={starter.isPending}
        onClick={() => starter.mutate({ label, body: { feedId, episodeKeys: ids, redo: true } })}
      >
        Try again for {count(ids.length, 'missing transcript')}
      </Button>
      <StartFailure starter={starter} />
    </>
  );
}

export function JobEpisodes({ job }: { job: Job }): ReactNode {
  const openSubject = useOpenSubject();
  const ids = job.episodes.flatMap(({ episodeId }) => episodeId ?? []);
  const cards = useLiveQuery(() => db.cards.bulkGet(ids), [ids.join()]);
  if (job.episodes.length === 0) return null;
  const fromNotes = cards?.flatMap((card) => (card?.source === 'show-notes' ? card.id : [])) ?? [];
  const unlisted = (job.total ?? 0) - job.episodes.length;
  return (
    <Section title="Episodes">
      <ul className="list">
        {job.episodes.map((episode, index) => {
          const card = cards?.find((each) => each?.id === episode.episodeId);
          const [mark, words] = lookOf(episode, job, card);
          const content = (
            <>
              <span className="job-mark">{mark}</span>
              <span className="grow column tight">
                <span className="clamp" dir="auto">
                  {episode.title}
                </span>
                <span className="muted small">{episode.note ? `${words}. ${episode.note}` : words}</span>
              </span>
            </>
          );
          return (
            <li key={index}>
              {card ? (
                <button type="button" className="item" onClick={() => openSubject(card.id)}>
                  {content}
                  <ChevronRight size={18} color="var(--muted)" aria-hidden />
                </button>
              ) : (
                <div className="item">{content}</div>
              )}
            </li>
          );
        })}
      </ul>
      {unlisted > 0 && <p className="muted small">And {count(unlisted, 'more episode')}, which the log names.</p>}
      {isOver(job) && !job.listening && job.feedId && fromNotes.length > 0 && (
        <>
          <ListenOffer feedId={job.feedId} title={job.title} linkedJobId={job.followUp} />
          {!job.followUp && <Upgrade job={job} ids={fromNotes} />}
        </>
      )}
    </Section>
  );
}
