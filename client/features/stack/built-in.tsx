import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Copyable } from '../../common/ui/copy.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { StatusCard } from './connection.tsx';
import { MirrorSection } from './mirror-section.tsx';

export function BuiltIn({ status }: { status: StackStatus }): ReactNode {
  return (
    <>
      <StatusCard status={status}>
        <p>
          The stack is what turns a podcast into insights. Yours is part of Earshot and runs on the same computer as the
          relay, with no account and no key.
        </p>
      </StatusCard>
      <Section title="What it does with an episode">
        <ol className="card stack-steps">
          <li>
            It fetches the publisher’s transcript. With none, it starts from the show notes, then listens to the audio
            and makes a machine transcript.
          </li>
          <li>It picks out a summary, topics, people and insights, each insight with the words that back it.</li>
          <li>It saves all that as plain files, which podcast_scraper can open too.</li>
        </ol>
        <p className="muted small">
          This is free. For better summaries and transcripts, <Link to={paths.settings('models')}>add a model</Link>.
        </p>
      </Section>
      <MirrorSection />
      <Section title="Already run podcast_scraper?">
        <div className="card column">
          <p>Start the relay with its address, and Earshot shows that library and runs its jobs instead.</p>
          <Copyable text="EARSHOT_STACK_URL=http://localhost:8000" label="the setting" />
          <p className="muted small">The episodes here stay on disk, and come back when you take the setting away.</p>
        </div>
      </Section>
    </>
  );
}
