import { ExternalLink, FlaskConical } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { MetricsRun } from '../../../shared/contract/test-metrics.ts';
import { METRIC_NAMES } from '../../../shared/operations/test-metrics.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Empty, Loading } from '../../common/ui/states.tsx';
import './hosting.css';
import { Trend } from './trend.tsx';

const RUNS_LISTED = 15;

const projectOf = ({ repository, branch }: MetricsRun): string =>
  [repository, branch].filter(Boolean).join(' · ') || 'Tests';

function RunRow({ run: { at, commit, alerts, link } }: { run: MetricsRun }): ReactNode {
  const isBad = alerts.some(({ severity }) => severity === 'error');
  return (
    <li className="item">
      <div className="grow column tight">
        <div className="row wrap">
          <Badge tone={isBad ? 'bad' : alerts.length > 0 ? 'warn' : 'good'}>
            {isBad ? 'Worse' : alerts.length > 0 ? 'Warning' : 'Fine'}
          </Badge>
          <span className="muted small">{[commit?.slice(0, 7), ago(at)].filter(Boolean).join(' · ')}</span>
        </div>
        {alerts.length > 0 && <p className="small">{alerts.map(({ message }) => message).join(' ')}</p>}
      </div>
      {link && (
        <a className="icon-button" href={link} target="_blank" rel="noreferrer" aria-label="Open this run">
          <ExternalLink size={18} aria-hidden />
        </a>
      )}
    </li>
  );
}

export default function TestsPane(): ReactNode {
  const all = useLiveQuery(() => db.metrics.toCollection().sortBy('at'));
  const [chosen, choose] = useState('');
  if (!all) return <Loading />;
  const projects = [...new Set(all.map(projectOf).reverse())];
  const project = projects.includes(chosen) ? chosen : projects[0];
  if (!project) {
    return (
      <Empty icon={FlaskConical} title="No test results yet">
        Run <code>earshot metrics compare --notify</code> in any repository’s CI, and its runtime, coverage and failures
        are charted here.
      </Empty>
    );
  }
  const runs = all.filter((run) => projectOf(run) === project);
  return (
    <>
      <div className="chips" role="group" aria-label="Repository">
        {projects.sort().map((each) => (
          <Chip key={each} pressed={each === project} onClick={() => choose(each)}>
            {each}
          </Chip>
        ))}
      </div>
      <div className="hosting-trends">
        {METRIC_NAMES.map((name) => (
          <Trend key={name} name={name} runs={runs} />
        ))}
      </div>
      <Section title="Latest runs">
        <ul className="list">
          {runs
            .slice(-RUNS_LISTED)
            .reverse()
            .map((run) => (
              <RunRow key={run.id} run={run} />
            ))}
        </ul>
      </Section>
    </>
  );
}
