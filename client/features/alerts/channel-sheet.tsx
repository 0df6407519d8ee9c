// The sheets that add a channel and edit one.
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Pause, Play, Send, Trash2 } from 'lucide-react';
import { useState, type FormEvent, type ReactNode } from 'react';
import type { Channel, Filter } from '../../../shared/contract/channels.ts';
import type { BodyOf } from '../../../shared/contract/routes.ts';
import { CHANNEL_KINDS, KIND_NAMES, type ChannelKind } from '../../../shared/events/channel.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { listQuery } from '../../common/device/queries.ts';
import { Button, Chip, Field } from '../../common/ui/controls.tsx';
import { Copyable } from '../../common/ui/copy.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { FilterFields } from './filter-fields.tsx';

export const channelsQuery = {
  ...listQuery('GET /api/channels'),
  refetchInterval: 5000,
};

const HELP: Record<ChannelKind, { example: string; hint: string }> = {
  slack: {
    example: 'https://hooks.slack.com/services/…',
    hint: 'In your Slack app, open Incoming Webhooks and add one.',
  },
  discord: {
    example: 'https://discord.com/api/webhooks/…',
    hint: 'In the channel’s settings, open Integrations, then Webhooks.',
  },
  ntfy: {
    example: 'https://ntfy.sh/my-topic',
    hint: 'The topic’s address. On a public server, pick a topic that nobody can guess.',
  },
  'home-assistant': {
    example: 'http://homeassistant.local:8123/api/webhook/…',
    hint: 'From an automation’s webhook trigger. If the relay is not at home, turn off “Only accessible from the local network”.',
  },
  webhook: {
    example: 'https://example.com/earshot',
    hint: 'Gets every event as JSON, signed to Standard Webhooks, with no quiet hours or summaries.',
  },
};

function useChange<Reply, Input = void>(
  request: (input: Input) => Promise<Reply>,
): ReturnType<typeof useMutation<Reply, Error, Input>> {
  const queries = useQueryClient();
  return useMutation({ mutationFn: request, onSettled: () => queries.invalidateQueries(channelsQuery) });
}

interface FormProps {
  kind: ChannelKind;
  channel?: Channel;
  onSaved: (channel: Channel & { secret?: string }) => void;
}

function ChannelForm({ kind, channel, onSaved }: FormProps): ReactNode {
  const [filter, setFilter] = useState<Filter>({
    types: channel?.types ?? null,
    minSeverity: channel?.minSeverity ?? 'info',
  });
  const save = useChange((body: BodyOf<'PATCH /api/channels/:id'>) =>
    channel
      ? api('PATCH /api/channels/:id', { params: { id: channel.id }, body })
      : api('POST /api/channels', { body: { url: '', ...body, kind } }),
  );
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const filled = [...new FormData(event.currentTarget)].filter(
      ([, value]) => typeof value === 'string' && value.trim(),
    );
    save.mutate({ ...Object.fromEntries(filled), ...filter }, { onSuccess: onSaved });
  };
  return (
    <form className="column" onSubmit={submit}>
      <Field
        label={channel ? 'New address' : 'Address'}
        hint={channel ? `Leave it empty to keep the one at ${channel.host}.` : HELP[kind].hint}
      >
        <input name="url" type="url" required={!channel} autoComplete="off" placeholder={HELP[kind].example} />
      </Field>
      {kind === 'ntfy' && (
        <Field label={channel ? 'New access token' : 'Access token, if it needs one'}>
          <input name="token" type="password" autoComplete="off" />
        </Field>
      )}
      <Field label="Name">
        <input name="name" maxLength={80} defaultValue={channel?.name} placeholder={KIND_NAMES[kind]} />
      </Field>
      <FilterFields filter={filter} onChange={setFilter} />
      <Failure error={save.error} />
      <Button type="submit" kind="primary" busy={save.isPending}>
        {channel ? 'Save' : 'Add channel'}
      </Button>
    </form>
  );
}

export function AddChannelSheet({
  onAdded,
  onClose,
}: {
  onAdded: FormProps['onSaved'];
  onClose: () => void;
}): ReactNode {
  const [kind, setKind] = useState<ChannelKind>('slack');
  return (
    <Sheet title="Add a channel" onClose={onClose}>
      <div className="chips" role="group" aria-label="Service">
        {CHANNEL_KINDS.map((each) => (
          <Chip key={each} pressed={each === kind} onClick={() => setKind(each)}>
            {KIND_NAMES[each]}
          </Chip>
        ))}
      </div>
      <ChannelForm kind={kind} onSaved={onAdded} />
    </Sheet>
  );
}

export function ChannelSheet({
  channel,
  secret,
  onClose,
}: {
  channel: Channel;
  secret?: string;
  onClose: () => void;
}): ReactNode {
  const { name, kind, state, problem, failed, waiting } = channel;
  const params = { id: channel.id };
  const paused = state === 'paused';
  const test = useChange(() => api('POST /api/channels/:id/test', { params }));
  const pause = useChange(() => api('PATCH /api/channels/:id', { params, body: { paused: !paused } }));
  const remove = useChange(() => api('DELETE /api/channels/:id', { params }));
  return (
    <Sheet title={name} onClose={onClose}>
      {secret && (
        <>
          <Notice tone="accent">Copy the signing secret now: it is not shown again.</Notice>
          <Copyable text={secret} label="the signing secret" secret={secret} />
        </>
      )}
      {problem && (
        <Notice tone="warn">
          {problem}{' '}
          {paused
            ? `Resume it to send the ${count(failed, 'alert')} it has missed.`
            : `The relay keeps trying, with ${count(waiting, 'alert')} waiting.`}
        </Notice>
      )}
      <div className="row wrap">
        <Button icon={Send} busy={test.isPending} onClick={() => test.mutate()}>
          Test
        </Button>
        <Button icon={paused ? Play : Pause} busy={pause.isPending} onClick={() => pause.mutate()}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button
          kind="danger"
          icon={Trash2}
          busy={remove.isPending}
          onClick={() => confirm(`Remove ${name} and its delivery log?`) && remove.mutate()}
        >
          Remove
        </Button>
      </div>
      {test.data && <Notice tone={test.data.sent ? 'good' : 'bad'}>{test.data.detail}</Notice>}
      <Failure error={test.error ?? pause.error ?? remove.error} />
      <ChannelForm kind={kind} channel={channel} onSaved={onClose} />
    </Sheet>
  );
}
