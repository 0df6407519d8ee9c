// Shows the address and secret that each hook sender needs, ready to copy.
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Polling } from '../../../shared/contract/hooks.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Copyable } from '../../common/ui/copy.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Notice } from '../../common/ui/states.tsx';

function Sender({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <details className="alerts-fold">
      <summary>{name}</summary>
      <div className="column small">{children}</div>
    </details>
  );
}

function PollingNote({ repo, polledAt, problem }: Polling): ReactNode {
  if (!repo)
    return (
      <p className="muted">
        If GitHub cannot reach the relay, set EARSHOT_GITHUB_TOKEN and EARSHOT_GITHUB_REPO, and the relay asks instead.
      </p>
    );
  return (
    <Notice tone={problem ? 'warn' : 'good'}>
      {problem ??
        `The relay also asks GitHub about ${repo}${polledAt ? `, last ${ago(polledAt)}` : ''}, so a hook only makes it quicker.`}
    </Notice>
  );
}

export function HooksSection(): ReactNode {
  const setup = useQuery(relayQuery('GET /api/hooks')).data;
  if (!setup) return null;
  const { url, port, secret, github } = setup;
  const token = encodeURIComponent(secret).replaceAll("'", '%27');
  const withToken = (sender: string): string => `${url}/${sender}?token=${token}`;
  return (
    <Section title="Send alerts to Earshot">
      {port !== null && (
        <p className="muted small">
          Port {port} serves only these addresses, so it can be public while the app stays private.
        </p>
      )}
      <div className="list">
        <Sender name="GitHub">
          <p>
            In the repository’s Settings, add a webhook for “Workflow runs” and “Deployment statuses”, with this address
            and secret.
          </p>
          <Copyable text={`${url}/github`} label="the address for GitHub" />
          <Copyable text={secret} secret={secret} label="the hook secret" />
          <PollingNote {...github} />
        </Sender>
        <Sender name="Grafana">
          <p>Add a contact point of the Webhook kind with this address, and leave its body as it is.</p>
          <Copyable text={withToken('grafana')} secret={token} label="the address for Grafana" />
        </Sender>
        <Sender name="Alertmanager">
          <p>Add this under receivers.</p>
          <Copyable
            text={`- name: earshot\n  webhook_configs:\n    - url: ${withToken('alertmanager')}`}
            secret={token}
            label="the receiver"
          />
        </Sender>
        <Sender name="Scripts and anything else">
          <p>Post a title. A body, severity, type, link and key are optional.</p>
          <Copyable
            text={`curl '${withToken('event')}' -d '{"title": "Backup done"}'`}
            secret={token}
            label="the command"
          />
        </Sender>
      </div>
    </Section>
  );
}
