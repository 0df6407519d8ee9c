// The parts of the Stack page that show how the relay is connected to its stack.
import { CircleCheck, CircleOff, RefreshCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import type { RemoteDetails } from '../../../shared/contract/remote-stack.ts';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import { api } from '../../common/device/api.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { Copyable } from '../../common/ui/copy.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Notice } from '../../common/ui/states.tsx';
import { toast } from '../../common/ui/toast.ts';
import { useChange } from './remote.ts';

const PROBLEMS: Record<string, string> = {
  'stack-unreachable': 'Unreachable',
  'stack-timeout': 'Not answering',
  'stack-wrong-key': 'Wrong key',
  'stack-wrong-path': 'Wrong path',
  'stack-sign-in': 'Needs a sign-in',
  'not-a-stack': 'Not a stack',
} satisfies Partial<Record<ProblemCode, string>>;

export function StatusCard(props: {
  status: StackStatus;
  url?: string;
  check?: () => unknown;
  checking?: boolean;
  children?: ReactNode;
}): ReactNode {
  const { status, url, check, checking, children } = props;
  const { label, problem } = status;
  return (
    <div className="card column">
      <div className="row apart wrap">
        <div className="stack-name">
          <h2>{label}</h2>
          {url && <p className="muted small">{url}</p>}
        </div>
        <Badge tone={problem ? 'bad' : 'good'}>{problem ? (PROBLEMS[problem.code] ?? 'In trouble') : 'Working'}</Badge>
      </div>
      {children}
      {problem && (
        <>
          <Notice tone="warn">{problem.detail}</Notice>
          <p className="muted small">Your library stays as it is meanwhile.</p>
          {check && (
            <Button icon={RefreshCw} busy={checking} onClick={() => void check()}>
              Check again
            </Button>
          )}
        </>
      )}
    </div>
  );
}

const ABILITIES: Record<keyof RemoteDetails['abilities'], string> = {
  oneFeed: 'Run one pasted feed',
  jobs: 'Run and follow jobs',
  feeds: 'Keep a list of feeds',
  config: 'Change its configuration',
  search: 'Search by meaning',
};

export function Abilities({ abilities }: Pick<RemoteDetails, 'abilities'>): ReactNode {
  return (
    <Section title="What it can do">
      <ul className="card column plain-list">
        {Object.entries(abilities).map(([name, { is, flags }]) => (
          <li key={name} className="stack-ability">
            {is ? (
              <CircleCheck size={20} className="stack-can" aria-label="Yes" />
            ) : (
              <CircleOff size={20} className="muted" aria-label="No" />
            )}
            <div>
              {ABILITIES[name as keyof typeof abilities]}
              {!is && (
                <p className="muted small">
                  {flags.length === 0 ? 'Build the search index, below.' : 'Start the stack with '}
                  {flags.length > 0 && <code>{flags.join(' ')}</code>}
                </p>
              )}
            </div>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function Webhook({ webhook }: Pick<RemoteDetails, 'webhook'>): ReactNode {
  return (
    <Section title="Faster notifications">
      <div className="card column">
        <p>
          The relay checks the stack’s jobs by itself. Start the stack with this setting, and it hears of each ending at
          once.
        </p>
        <Copyable text={`PODCAST_JOB_WEBHOOK_URL=${webhook.url}`} label="the webhook setting" secret={webhook.secret} />
        {new URL(webhook.url).hostname === 'localhost' && (
          <p className="muted small">
            If the stack runs in Docker or on another computer, replace <code>localhost</code> with the relay’s address
            as seen from there.
          </p>
        )}
      </div>
    </Section>
  );
}

export function CorpusPath({ path }: { path: string }): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const change = useChange(
    'GET /api/remote',
    'GET /api/remote/feeds',
    'GET /api/remote/config',
    'GET /api/remote/schedules',
    'GET /api/remote/index',
  );
  const save = (): void => {
    if (
      !confirm(
        'Switch to this folder? Its episodes replace the library on every device. Nothing on the stack is deleted.',
      )
    )
      return;
    const onSuccess = (): void => {
      setTyped(null);
      toast('Switched. The new library is on its way.');
    };
    change.mutate(() => api('PUT /api/remote/path', { body: { path: typed ?? path } }), { onSuccess });
  };
  return (
    <Section title="Library folder">
      <div className="card column">
        <Field label="Corpus path" hint="The stack’s output folder, written as a dot, or a folder inside it.">
          <input
            value={typed ?? path}
            autoCapitalize="none"
            spellCheck={false}
            onChange={(event) => setTyped(event.target.value)}
          />
        </Field>
        <Failure error={change.error} />
        <Button busy={change.isPending} disabled={!typed?.trim() || typed.trim() === path} onClick={save}>
          Switch folder
        </Button>
      </div>
    </Section>
  );
}
