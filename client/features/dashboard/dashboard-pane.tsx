import { ChartColumn, ChevronRight, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { db } from '../../common/device/database.ts';
import { useFact } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Segments } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { concernsOf, type Concern } from './concerns.ts';
import { CoverageView } from './coverage-view.tsx';
import './dashboard.css';
import { IntelligenceView } from './intelligence-view.tsx';
import { PipelineView } from './pipeline-view.tsx';
import { DAYS, type Records } from './records.ts';

const NAMES = { coverage: 'Coverage', intelligence: 'Intelligence', pipeline: 'Pipeline' };
const VIEWS = { coverage: CoverageView, intelligence: IntelligenceView, pipeline: PipelineView };

async function recentWork(): Promise<Pick<Records, 'now' | 'jobs' | 'costs' | 'subscriptions'>> {
  const now = Date.now();
  // One more day is read, since, since the operator's days do not begin when UTC's do.
  const since = new Date(now - (DAYS + 1) * 86_400_000).toISOString().slice(0, 10);
  const [jobs, costs, subscriptions] = await Promise.all([
    db.jobs.where('createdAt').aboveOrEqual(since).toArray(),
    db.costs.where('day').aboveOrEqual(since).toArray(),
    db.subscriptions.toArray(),
  ]);
  return { now, jobs, costs, subscriptions };
}

function Briefing({ concerns }: { concerns: Concern[] }): ReactNode {
  return (
    <Section title="Briefing">
      <ul className="list">
        {concerns.length === 0 && (
          <li className="item">
            <CircleCheck color="var(--good)" aria-hidden /> Nothing needs your attention.
          </li>
        )}
        {concerns.map(({ tone, text, link }) => (
          <li key={link + text}>
            <Link className="item" to={link}>
              {tone === 'plain' ? (
                <Info color="var(--muted)" aria-hidden />
              ) : (
                <TriangleAlert color={`var(--${tone})`} aria-hidden />
              )}
              <span className="grow">{text}</span>
              <ChevronRight size={18} color="var(--muted)" aria-hidden />
            </Link>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export default function DashboardPane(): ReactNode {
  // Cards have their own query, so that a running job's every step does not read them all again.
  const cards = useLiveQuery(() => db.cards.toArray());
  const work = useLiveQuery(recentWork);
  const [budget, stack] = [useFact('budget'), useFact('stack')];
  const asked = useSearchParams()[0].get('view');
  const changeQuery = useChangeQuery();
  if (!cards || !work) return <Loading />;
  if (cards.length + work.jobs.length === 0 && !stack?.problem) {
    return (
      <Empty icon={ChartColumn} title="Nothing to chart yet">
        Once a show is added, this shows how much of it was read, what is being talked about, and what that cost.
      </Empty>
    );
  }
  const records = { ...work, cards, budget, stack };
  const view = asked === 'intelligence' || asked === 'pipeline' ? asked : 'coverage';
  const View = VIEWS[view];
  return (
    <>
      <Briefing concerns={concernsOf(records)} />
      <Segments
        label="Dashboard view"
        options={NAMES}
        value={view}
        onChange={(next) => changeQuery({ view: next }, { replace: true })}
      />
      <View {...records} />
    </>
  );
}
