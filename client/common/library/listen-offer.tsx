// Offers to have the relay listen to one episode, or to all of a show's that have only show notes.
import { useMutation, useQuery } from '@tanstack/react-query';
import { Ear } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { Episode } from '../../../shared/contract/episodes.ts';
import type { Job, JobBody } from '../../../shared/contract/jobs.ts';
import { audioSecondsOf } from '../../../shared/corpus/job.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { act } from '../device/actions.ts';
import { db } from '../device/database.ts';
import { useFact, useIsOnline, useIsOperator } from '../device/hooks.ts';
import { useLiveQuery } from '../device/live-query.ts';
import { relayQuery } from '../device/queries.ts';
import { Button } from '../ui/controls.tsx';
import { Failure, Notice } from '../ui/states.tsx';
import { ListeningRow, roughly } from './job-progress.tsx';

interface Scope {
  feedId: string;
  /** Without an episode, the offer is for the whole show. */
  episodeId?: string;
}

interface Outlook {
  /** The open jobs that are listening to some of the episodes. */
  jobs: Job[];
  /** Whether a request for some of them waits on this device. */
  isWaiting: boolean;
  /** The episodes that nothing has been asked for. */
  unasked: Episode[];
  isAllUnasked: boolean;
}

/** A job that is still choosing its episodes lists none, and a long one lists only some. */
function covers({ feedId, total, episodes }: Job, episode: Episode, isAlone: boolean): boolean {
  const listed = episodes.find(({ episodeId }) => episodeId === episode.id);
  if (listed) return listed.state !== 'failed';
  // An episode that is asked for alone goes ahead of a long job, so that is still worth offering.
  return feedId === episode.feedId && (total === null || (!isAlone && total > episodes.length));
}

async function readOutlook({ feedId, episodeId }: Scope): Promise<Outlook> {
  const ofShow = db.cards.where({ feedId }).filter(({ source }) => source === 'show-notes');
  const stored = await db.episodes.bulkGet(episodeId ? [episodeId] : await ofShow.primaryKeys());
  const episodes = stored.flatMap((episode) => (episode?.source === 'show-notes' && episode.hasAudio ? episode : []));
  const open = await db.jobs.where('state').anyOf('queued', 'running').sortBy('createdAt');
  const orders = (await db.actions.where({ kind: 'job' }).toArray()).flatMap(({ body, refusal }) =>
    refusal ? [] : ((body as JobBody | undefined) ?? []),
  );
  const isOrdered = ({ id }: Episode): boolean =>
    orders.some((order) => order.listen && order.feedId === feedId && (order.episodeKeys?.includes(id) ?? true));
  const jobOf = (episode: Episode): Job | undefined =>
    open.find((job) => job.listening && covers(job, episode, episodeId !== undefined));
  const unasked = episodes.filter((episode) => !jobOf(episode) && !isOrdered(episode));
  return {
    jobs: [...new Set(episodes.flatMap((episode) => jobOf(episode) ?? []))],
    isWaiting: episodes.some((episode) => !jobOf(episode) && isOrdered(episode)),
    unasked,
    isAllUnasked: unasked.length === episodes.length,
  };
}

interface OfferProps extends Scope {
  /** The title of the episode or the show. */
  title: string;
  /** A job that the screen links to already. */
  linkedJobId?: string;
}

export function ListenOffer({ feedId, episodeId, title, linkedJobId }: OfferProps): ReactNode {
  const outlook = useLiveQuery(() => readOutlook({ feedId, episodeId }), [feedId, episodeId]);
  const mayStart = [useIsOperator(), useFact('stack')?.can.listen].every(Boolean);
  const isOnline = useIsOnline();
  const { data: listener } = useQuery({
    ...relayQuery('GET /api/listening'),
    enabled: mayStart && isOnline && Boolean(outlook?.unasked.length),
  });
  /** A second tap can come before the button has been drawn as busy. */
  const isStarting = useRef(false);
  const start = useMutation({
    mutationFn: (episodeKeys: string[] | undefined) =>
      act('POST /api/jobs', { kind: 'job', label: `Listen to ${title}`, body: { feedId, listen: true, episodeKeys } }),
    onSettled: () => (isStarting.current = false),
  });
  if (!outlook) return null;

  const { jobs, isWaiting, unasked, isAllUnasked } = outlook;
  const listen = (): void => {
    if (isStarting.current) return;
    isStarting.current = true;
    start.mutate(isAllUnasked && !episodeId ? undefined : unasked.map(({ id }) => id));
  };
  const audioSeconds = audioSecondsOf(unasked);
  const time =
    audioSeconds && listener?.speed ? ` (${roughly(audioSeconds / listener.speed).replaceAll(' ', '\u00a0')})` : '';
  const which = episodeId ? '' : ` to ${count(unasked.length, isAllUnasked ? 'episode' : 'more episode')}`;
  const offer = listener?.problem ? (
    <Notice tone="warn">Earshot cannot listen just now. {listener.problem}</Notice>
  ) : (
    <div className="column tight">
      <Button icon={Ear} busy={start.isPending} onClick={listen}>
        Let Earshot listen{which}
        {time}
      </Button>
      <p className="muted small">
        {!episodeId && (unasked.length === 1 ? 'It has only show notes. ' : 'They have only show notes. ')}
        Listening is free, and gives quotes and a machine transcript.
        {listener?.isEnglishOnly && ' The model knows only English.'}
      </p>
    </div>
  );
  return (
    <>
      {jobs.map(
        (job) =>
          job.id !== linkedJobId && (
            <div key={job.id} className="list">
              <ListeningRow job={job} />
            </div>
          ),
      )}
      {isWaiting && <Notice>{isOnline ? 'Starting to listen…' : 'Listening starts once the relay is back.'}</Notice>}
      <Failure error={start.error} />
      {mayStart && unasked.length > 0 && offer}
    </>
  );
}
