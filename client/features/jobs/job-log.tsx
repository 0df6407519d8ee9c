import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import type { Job } from '../../../shared/contract/jobs.ts';
import { isOver } from '../../../shared/corpus/job.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { useIsOnline } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';

const REFRESH_MS = 1500;
const NEAR_END_PX = 24;

export function JobLog({ job }: { job: Job }): ReactNode {
  const isOnline = useIsOnline();
  const log = useQuery({
    // A change of state refetches, so that the last lines are shown when the job ends.
    ...relayQuery('GET /api/jobs/:id/log', { params: { id: job.id }, refetchOn: [job.state, isOnline] }),
    refetchInterval: isOver(job) || job.listening?.paused ? false : REFRESH_MS,
    placeholderData: keepPreviousData,
  });
  const text = log.data?.text;
  const box = useRef<HTMLPreElement>(null);
  /** Whether the log follows its end, as it does until the reader scrolls away. */
  const follows = useRef(true);
  useEffect(() => {
    if (text && follows.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [text]);
  const isTarget = useLocation().hash === '#log' && Boolean(text);
  useEffect(() => {
    if (isTarget) box.current?.scrollIntoView({ block: 'center' });
  }, [isTarget]);

  return (
    <Section title="Log">
      {log.isPending && <Loading />}
      {text === '' && <p className="muted">{isOver(job) ? 'No log is kept of this job.' : 'Nothing yet.'}</p>}
      {text && (
        <pre
          ref={box}
          className="job-log"
          role="log"
          aria-label="The job's log"
          aria-live="off"
          // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- a keyboard must be able to scroll it
          tabIndex={0}
          onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
            follows.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;
          }}
        >
          {text.split('\n').map((line, index) => (
            <span key={index}>{`${line}\n`}</span>
          ))}
        </pre>
      )}
      {isUnreachable(log.error) ? (
        <p className="muted">The log is on the relay, which cannot be reached just now.</p>
      ) : (
        <Failure error={log.error} retry={log.refetch} />
      )}
    </Section>
  );
}
