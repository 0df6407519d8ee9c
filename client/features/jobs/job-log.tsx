import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import { isOver, type Job } from '../../../shared/corpus/job.ts';
import { api, isAway } from '../../common/device/api.ts';
import { useIsOnline } from '../../common/device/hooks.ts';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';

const REFRESH_MS = 1500;
const NEAR_END_PX = 24;

export function JobLog({ job }: { job: Job }): ReactNode {
  const isOnline = useIsOnline();
  const log = useQuery({
    // The state is in the key so that the last lines are fetched when the job ends.
    queryKey: ['job-log', job.id, job.state, isOnline],
    queryFn: ({ signal }) => api<{ text: string }>('GET', `/api/jobs/${job.id}/log`, undefined, { signal }),
    refetchInterval: isOver(job) ? false : REFRESH_MS,
    placeholderData: keepPreviousData,
    networkMode: 'always',
    retry: false,
  });
  const text = log.data?.text;
  const box = useRef<HTMLPreElement>(null);
  /** The end stays in view until the reader scrolls away from it. */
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
      {isAway(log.error) ? (
        <p className="muted">The log is on the relay, which cannot be reached just now.</p>
      ) : (
        <Failure error={log.error} retry={log.refetch} />
      )}
    </Section>
  );
}
