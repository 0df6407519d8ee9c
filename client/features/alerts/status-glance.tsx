// Answers "is all well?" at the top of Home.
import { ChevronRight, CircleAlert, CircleCheck, CircleDashed } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { Budget } from '../../../shared/contract/budget.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { ago, count, dollars } from '../../../shared/platform/text/format.ts';
import { dayIn } from '../../../shared/understanding/budget.ts';
import { db } from '../../common/device/database.ts';
import { useFact, useIsOnline, useIsOperator, useSyncPosition } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { recentUnread } from '../../common/device/read-marks.ts';
import { ListeningRow } from '../../common/library/job-progress.tsx';
import './glance.css';
import { PushOffer } from './push-offer.tsx';

type Level = 'good' | 'warn' | 'bad' | 'plain';

async function lastDeploy(): Promise<RelayEvent | undefined> {
  const newestOf = (type: string): Promise<RelayEvent | undefined> =>
    db.events.where('[type+at]').between([type, ''], [type, '\uffff']).last();
  const [good, bad] = [await newestOf('deploy.succeeded'), await newestOf('deploy.failed')];
  return (bad?.at ?? '') > (good?.at ?? '') ? bad : good;
}

async function costToday(budget: Budget | undefined): Promise<{ usd: number; words: string }> {
  if (!budget) return { usd: 0, words: '–' };
  const costs = await db.costs.where({ day: dayIn(budget.timeZone, new Date()) }).toArray();
  const usd = costs.reduce((sum, cost) => sum + (cost.usd ?? 0), 0);
  // A cost that the stack does not know is not nothing.
  const known = costs.every((cost) => cost.usd !== null) ? dollars(usd) : usd > 0 ? `${dollars(usd)}+` : 'Unknown';
  return { usd, words: `${known} of ${dollars(budget.dailyUsd).replace('.00', '')}` };
}

const isAdvancing = ({ state, listening, queuePosition }: Job): boolean =>
  state === 'running' && !(listening && (listening.paused || queuePosition));

function jobsInWords(open: Job[]): string {
  const [running, waiting] = [open.filter(isAdvancing), open.filter(({ listening }) => !listening?.paused)];
  if (running.length > 0) return `${running.length} running`;
  if (waiting.length > 0) return `${waiting.length} waiting`;
  return open.length > 0 ? `${open.length} paused` : 'Idle';
}

function StatusItem(props: { name: string; to: string | null; level?: Level; children: ReactNode }): ReactNode {
  const content = (
    <>
      <span className="muted">{props.name}</span>{' '}
      <strong className={`glance-${props.level ?? 'plain'}`}>{props.children}</strong>
    </>
  );
  return props.to ? <Link to={props.to}>{content}</Link> : <div>{content}</div>;
}

export function StatusGlance(): ReactNode {
  const [stack, budget] = [useFact('stack'), useFact('budget')];
  const [online, isOperator] = [useIsOnline(), useIsOperator()];
  const jobs = useLiveQuery(() => db.jobs.where('state').anyOf('queued', 'running').toArray());
  const troubles = useLiveQuery(async () => (await recentUnread()).filter(({ severity }) => severity !== 'info'));
  const deploy = useLiveQuery(lastDeploy);
  // Each sync recomputes today's cost, which is how the change of day is noticed.
  const syncedAt = useSyncPosition()?.syncedAt;
  const today = useLiveQuery(() => costToday(budget), [budget, syncedAt]);

  const stackPage = isOperator ? paths.settings('stack') : null;
  const deployPage = deploy && `${paths.alerts()}?event=${deploy.id}`;
  const deployFailed = deploy?.type === 'deploy.failed';
  const paused = jobs?.find((job) => job.paused);
  const [spent, limit] = [today?.usd ?? 0, budget?.dailyUsd ?? Infinity];
  const spending: Level = spent > limit ? 'bad' : spent > 0 && spent >= limit * 0.8 ? 'warn' : 'plain';

  const verdict = (): [Level, string, string | null | undefined] => {
    if (!stack || !troubles) return ['plain', 'Checking…', null];
    // Offline, the last known state says nothing about the present.
    if (!online) return ['plain', 'As last heard from the relay', null];
    if (stack.problem) return ['bad', 'The stack has a problem', stackPage];
    if (paused) return ['warn', 'A job is waiting at the budget', paths.job(paused.id)];
    if (troubles.length > 0) {
      const level = troubles.some(({ severity }) => severity === 'error') ? 'bad' : 'warn';
      return [level, `${count(troubles.length, 'alert needs', 'alerts need')} a look`, null];
    }
    if (deployFailed) return ['bad', 'The last deploy failed', deployPage];
    return spending === 'bad' ? ['warn', 'Today is over budget', paths.dashboard()] : ['good', 'All is well', null];
  };
  const [level, words, to] = verdict();
  const Icon = level === 'good' ? CircleCheck : level === 'plain' ? CircleDashed : CircleAlert;
  // An import can queue a job for each of many shows, so only one is shown.
  const listeners = jobs?.filter(({ listening }) => listening);
  const listening = listeners?.find(isAdvancing) ?? listeners?.[0];

  return (
    <section className="glance" aria-label="Status">
      <Link className="glance-verdict row" to={to ?? paths.alerts()}>
        <Icon className={`glance-${level}`} size={20} aria-hidden />
        <strong className="grow">{words}</strong>
        <ChevronRight size={18} color="var(--muted)" aria-hidden />
      </Link>
      <div className="glance-cells">
        <StatusItem name="Stack" to={stackPage} level={stack?.problem ? 'bad' : 'plain'}>
          {stack ? (stack.problem ? 'Down' : 'Up') : '–'}
        </StatusItem>
        <StatusItem name="Jobs" to={jobs?.length === 1 && jobs[0] ? paths.job(jobs[0].id) : paths.activity()}>
          {jobsInWords(jobs ?? [])}
        </StatusItem>
        {deploy && (
          <StatusItem
            name={deployFailed ? 'Deploy failed' : 'Last deploy'}
            to={deployPage ?? null}
            level={deployFailed ? 'bad' : 'plain'}
          >
            {ago(deploy.at)}
          </StatusItem>
        )}
        <StatusItem name="Cost today" to={paths.dashboard()} level={spending}>
          {today?.words ?? '–'}
        </StatusItem>
      </div>
      {listening && <ListeningRow job={listening} />}
      <PushOffer />
    </section>
  );
}
