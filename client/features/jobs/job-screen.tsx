import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import type { Job } from '../../../shared/contract/jobs.ts';
import { isOver, nameOf } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { ago, dollars, duration } from '../../../shared/platform/text/format.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { JobBar, ListeningRow, timeLeftOf } from '../../common/library/job-progress.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { Empty, Loading, Notice } from '../../common/ui/states.tsx';
import { BudgetQuestion, JobActions } from './job-actions.tsx';
import { JobEpisodes } from './job-episodes.tsx';
import { JobLog } from './job-log.tsx';
import { headlineOf, JobBadge } from './job-status.tsx';
import { useReadAlerts } from './use-read-alerts.ts';
import './jobs.css';

function factsOf(job: Job): string {
  const { createdAt, startedAt, endedAt, costUsd } = job;
  const seconds = startedAt && endedAt && Math.max(1, (Date.parse(endedAt) - Date.parse(startedAt)) / 1000);
  const spent = costUsd === 0 ? 'no cost' : `cost ${dollars(costUsd)}`;
  return [
    endedAt ? `Ended ${ago(endedAt)}` : `${startedAt ? 'Started' : 'Asked for'} ${ago(startedAt ?? createdAt)}`,
    timeLeftOf(job),
    seconds && `took ${duration(seconds)}`,
    endedAt ? spent : costUsd && `${dollars(costUsd)} so far`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The job that listens to the episodes that this one added from show notes. */
function FollowUp({ id }: { id: string }): ReactNode {
  const job = useLiveQuery(() => db.jobs.get(id), [id]);
  if (!job) return null;
  return (
    <div className="list">
      {isOver(job) ? (
        <Link className="item" to={paths.job(id)}>
          <span className="grow column tight">
            <strong className="one-line">{nameOf(job)}</strong>
            <span className="muted small">{headlineOf(job)}</span>
          </span>
          <JobBadge job={job} />
        </Link>
      ) : (
        <ListeningRow job={job} />
      )}
    </div>
  );
}

function JobDetails({ job }: { job: Job }): ReactNode {
  useReadAlerts(job.id);
  return (
    <>
      <div className="card column">
        <div className="job-heading">
          <ShowCover id={job.feedId} title={job.title} size={60} />
          <div className="grow column tight">
            <div className="row wrap apart" role="status">
              <h2>{headlineOf(job)}</h2>
              <JobBadge job={job} />
            </div>
            <p className="muted small">{factsOf(job)}</p>
          </div>
        </div>
        <JobBar job={job} />
        {job.paused && <BudgetQuestion />}
        {job.error && <Notice tone="bad">{job.error}</Notice>}
        {job.notice && <Notice tone="warn">{job.notice}</Notice>}
        <JobActions job={job} />
      </div>
      {job.followUp && <FollowUp id={job.followUp} />}
      <JobEpisodes job={job} />
      <JobLog job={job} />
    </>
  );
}

/** A notification can open a job before this device has synced it, so only the relay can say that there is none. */
function UnknownJob({ id }: { id: string }): ReactNode {
  const { error } = useQuery({
    ...relayQuery('GET /api/jobs/:id', { params: { id } }),
  });
  if (!error) return <Loading>Fetching the job…</Loading>;
  return (
    <Empty icon={SearchX} title={isUnreachable(error) ? 'This job is not on this device yet' : 'There is no such job'}>
      {isUnreachable(error) ? 'It appears here when the relay can be reached.' : 'The link may be from another relay.'}
    </Empty>
  );
}

export default function JobScreen(): ReactNode {
  const { id = '' } = useParams();
  const job = useLiveQuery(async () => (await db.jobs.get(id)) ?? null, [id]);
  return (
    <Screen title={job ? nameOf(job) : 'Job'} back={paths.activity()}>
      {job === null && <UnknownJob id={id} />}
      {job && <JobDetails key={job.id} job={job} />}
    </Screen>
  );
}
