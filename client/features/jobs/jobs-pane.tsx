import { ListChecks, RefreshCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Job } from '../../../shared/contract/jobs.ts';
import { isOver, nameOf } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { ago, dollars } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useFact, useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { JobBar, timeLeftOf } from '../../common/library/job-progress.tsx';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { headlineOf, JobBadge } from './job-status.tsx';
import { StartFailure } from './start-failure.tsx';
import { useStartJob } from './use-start-job.ts';

const PAGE = 30;

function JobList({ jobs }: { jobs: Job[] }): ReactNode {
  return (
    <ul className="list">
      {jobs.map((job) => (
        <li key={job.id}>
          <Link className="item" to={paths.job(job.id)}>
            <ShowCover id={job.feedId} title={job.title} size={44} />
            <div className="grow column tight">
              <div className="row apart">
                <strong className="clamp" dir="auto">
                  {nameOf(job)}
                </strong>
                <JobBadge job={job} />
              </div>
              <p className="muted small clamp">
                {[
                  job.error ?? headlineOf(job),
                  timeLeftOf(job),
                  job.costUsd && dollars(job.costUsd),
                  job.endedAt && ago(job.endedAt),
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </p>
              <JobBar job={job} />
            </div>
          </Link>
        </li>
      ))}
    </ul>
  );
}

export default function JobsPane(): ReactNode {
  const [shown, setShown] = useState(PAGE);
  const jobs = useLiveQuery(async () => {
    const open = await db.jobs.where('state').anyOf('queued', 'running').sortBy('createdAt');
    const newest = db.jobs.orderBy('createdAt').reverse();
    const over = await newest
      .filter(isOver)
      .limit(shown + 1)
      .toArray();
    return { open, over, hasShows: (await db.subscriptions.count()) > 0 };
  }, [shown]);
  const isOperator = useIsOperator();
  const stack = useFact('stack');
  const starter = useStartJob();
  if (!jobs) return <Loading />;

  const checkAll = isOperator && jobs.hasShows && stack?.can.runAllFeeds && (
    <Button
      kind="quiet"
      icon={RefreshCw}
      busy={starter.isPending}
      onClick={() => starter.mutate({ label: 'Check all shows for new episodes', body: { all: true } })}
    >
      Check all shows
    </Button>
  );
  const addShow = isOperator && (
    <Link className="button primary" to={paths.add()}>
      Add a show
    </Link>
  );
  return (
    <>
      <StartFailure starter={starter} />
      {jobs.open.length + jobs.over.length === 0 && (
        <Empty icon={ListChecks} title="No jobs yet" action={checkAll || addShow}>
          Each time episodes are added, you can follow the work here.
        </Empty>
      )}
      {jobs.open.length > 0 && (
        <Section title="In progress">
          <JobList jobs={jobs.open} />
        </Section>
      )}
      {jobs.over.length > 0 && (
        <Section title="Finished" action={checkAll}>
          <JobList jobs={jobs.over.slice(0, shown)} />
          {jobs.over.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show older jobs</Button>}
        </Section>
      )}
    </>
  );
}
