import { useMutation } from '@tanstack/react-query';
import { RefreshCw, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { count } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { resync } from '../../common/device/sync.ts';
import {
  offlinePolicy,
  offlineShows,
  removeAllTranscripts,
  setShowOffline,
  transcriptsToGo,
} from '../../common/device/transcripts.ts';
import { Button, Segments, Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';
import { StorageUse } from './storage-use.tsx';

const POLICY_NAMES = { asked: 'Those I pick', opened: 'Those I open', all: 'All' };
const POLICY_HINTS = {
  asked: 'A transcript stays only when you keep it, or its show.',
  opened: 'A transcript stays once you have opened it, as do those of the shows ticked here.',
  all: 'Every transcript is fetched ahead of time: about 100 kB for an hour of talk.',
};

function Transcripts(): ReactNode {
  const choice = useStore(offlinePolicy);
  const chosen = useStore(offlineShows);
  const toGo = useStore(transcriptsToGo);
  const shows = useLiveQuery(() => db.shows.toCollection().sortBy('title'), [], []);
  const storedCount = useLiveQuery(() => db.transcripts.count(), [], 0);
  const [asking, setAsking] = useState(false);
  const remove = (): void => {
    setAsking(false);
    removeAllTranscripts().catch(toastFailure);
  };
  return (
    <Section title="Transcripts to keep">
      <Segments label="Transcripts to keep" options={POLICY_NAMES} value={choice} onChange={offlinePolicy.set} />
      <p className="muted small">{POLICY_HINTS[choice]} Kept transcripts can be read and searched offline.</p>
      {toGo > 0 && <Notice tone="accent">Fetching {count(toGo, 'transcript')}…</Notice>}
      {choice !== 'all' && shows.length > 0 && (
        <div className="card" role="group" aria-label="Shows to keep whole">
          {shows.map(({ id, title }) => (
            <Toggle key={id} checked={chosen.includes(id)} onChange={(on) => void setShowOffline(id, on)}>
              {title}
            </Toggle>
          ))}
        </div>
      )}
      {storedCount > 0 && (
        <Button kind="danger" icon={Trash2} onClick={() => setAsking(true)}>
          Remove {count(storedCount, 'transcript')}
        </Button>
      )}
      {asking && (
        <Sheet title="Remove the kept transcripts?" onClose={() => setAsking(false)}>
          <p>They stay on the relay, and reading one here will need a connection. Shows are no longer kept whole.</p>
          <Button kind="danger" onClick={remove}>
            Remove them
          </Button>
        </Sheet>
      )}
    </Section>
  );
}

async function clearAndResync(): Promise<void> {
  if (!(await resync()))
    throw new Error('The library could not be fetched from the relay. Try again when it can be reached.');
  if (isSecureContext) await caches.delete('covers');
  toast('This device has a fresh copy.');
}

export default function StoragePage(): ReactNode {
  const again = useMutation({ mutationFn: clearAndResync });
  return (
    <>
      <StorageUse />
      <Transcripts />
      <Section title="Start afresh">
        <p className="muted small">
          Replaces this device’s copy of the library with the relay’s. Your notes, kept transcripts and anything that
          waits to be sent all stay.
        </p>
        <Failure error={again.error} />
        <Button icon={RefreshCw} busy={again.isPending} onClick={() => again.mutate()}>
          Clear and resync
        </Button>
      </Section>
    </>
  );
}
