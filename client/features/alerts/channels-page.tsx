import { useQuery } from '@tanstack/react-query';
import { Plus, ScrollText } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Channel } from '../../../shared/contract/channels.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading } from '../../common/ui/states.tsx';
import './alerts.css';
import { AddChannelSheet, ChannelSheet, channelsQuery } from './channel-sheet.tsx';
import { DeliveryLog } from './delivery-log.tsx';
import { describeFilter } from './filter-fields.tsx';
import { HooksSection } from './hooks-section.tsx';
import { MutesSection, QuietHoursSection } from './silence-sections.tsx';

function StateBadge({ state, acceptedAt, failed }: Channel): ReactNode {
  if (state !== 'working')
    return <Badge tone={state === 'paused' ? 'bad' : 'warn'}>{state === 'paused' ? 'Paused' : 'Failing'}</Badge>;
  if (failed > 0) return <Badge tone="warn">{failed} failed</Badge>;
  return acceptedAt ? <Badge tone="good">Sent {ago(acceptedAt)}</Badge> : <Badge>Not used yet</Badge>;
}

export default function ChannelsPage(): ReactNode {
  const channels = useQuery(channelsQuery);
  const [sheet, setSheet] = useState<'add' | 'log' | { id: string; secret?: string } | null>(null);
  if (!channels.data) return channels.error ? <Failure error={channels.error} retry={channels.refetch} /> : <Loading />;

  const close = (): void => setSheet(null);
  const chosen = typeof sheet === 'object' ? sheet : null;
  const open = channels.data.find(({ id }) => id === chosen?.id);
  return (
    <>
      <Failure error={channels.error} retry={channels.refetch} />
      <Section title="Channels">
        {channels.data.length === 0 ? (
          <p className="muted">
            Alerts go to the inbox and to devices with notifications on. Add Slack, Discord, ntfy, Home Assistant or a
            webhook to get them there too.
          </p>
        ) : (
          <ul className="list">
            {channels.data.map((channel) => (
              <li key={channel.id}>
                <button type="button" className="item" onClick={() => setSheet({ id: channel.id })}>
                  <span className="grow column tight">
                    <strong className="one-line">{channel.name}</strong>
                    <span className="muted small one-line">
                      {describeFilter(channel)} · {channel.host}
                    </span>
                  </span>
                  <StateBadge {...channel} />
                </button>
              </li>
            ))}
          </ul>
        )}
        <div className="row wrap">
          <Button kind="primary" icon={Plus} onClick={() => setSheet('add')}>
            Add a channel
          </Button>
          <Button icon={ScrollText} onClick={() => setSheet('log')}>
            Delivery log
          </Button>
        </div>
      </Section>
      <QuietHoursSection />
      <MutesSection />
      <HooksSection />
      {sheet === 'add' && <AddChannelSheet onAdded={setSheet} onClose={close} />}
      {sheet === 'log' && <DeliveryLog onClose={close} />}
      {open && <ChannelSheet channel={open} secret={chosen?.secret} onClose={close} />}
    </>
  );
}
