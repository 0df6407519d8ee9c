import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { bytes, count } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Notice } from '../../common/ui/states.tsx';
import { toast } from '../../common/ui/toast.ts';

async function describeStored(): Promise<string> {
  const [episodes, transcripts, notes] = await Promise.all([
    db.cards.count(),
    db.transcripts.count(),
    db.notes.count(),
  ]);
  return [count(episodes, 'episode'), count(transcripts, 'transcript'), count(notes, 'note')].join(' · ');
}

/** Reads the storage estimate. It is null over plain http, where browsers tell nothing of their storage. */
async function readUse(): Promise<(StorageEstimate & { persistent: boolean }) | null> {
  if (!navigator.storage?.estimate) return null;
  return { ...(await navigator.storage.estimate()), persistent: await navigator.storage.persisted() };
}

export function StorageUse(): ReactNode {
  const stored = useLiveQuery(describeStored);
  const { data: use, refetch } = useQuery({
    queryKey: ['storage-use', stored],
    queryFn: readUse,
    placeholderData: (before) => before,
  });
  const persist = async (): Promise<void> => {
    if (await navigator.storage.persist()) await refetch();
    else toast('The browser said no. It usually agrees once Earshot is installed on the home screen.');
  };
  return (
    <Section title="On this device">
      <div className="card column">
        {use && (
          <>
            <p>
              <strong>{bytes(use.usage ?? 0)} used</strong> <span className="muted">of {bytes(use.quota ?? 0)}</span>
            </p>
            <progress aria-label="Storage used" value={use.usage} max={use.quota} />
          </>
        )}
        {use === null && <p>The browser tells how much is used only over HTTPS.</p>}
        <p className="muted small">{stored}</p>
      </div>
      {use?.persistent && <Notice tone="good">The browser keeps this copy even when space runs low.</Notice>}
      {use?.persistent === false && (
        <Notice action={<Button onClick={() => void persist()}>Ask to keep it</Button>}>
          The browser may clear this copy when space runs low. It is then fetched again from the relay.
        </Notice>
      )}
    </Section>
  );
}
