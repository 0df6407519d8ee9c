// Banners for every screen: how fresh the device's copy is, and why the relay cannot be reached.
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { ago, count } from '../../shared/platform/text/format.ts';
import { connection, type Connection } from '../common/device/api.ts';
import { useFact, useStore, useSyncPosition } from '../common/device/hooks.ts';
import { storageState } from '../common/device/storage-health.ts';
import { update } from '../common/device/updates.ts';
import { Button } from '../common/ui/controls.tsx';
import { Notice } from '../common/ui/states.tsx';

function ConnectionBanner({ state, copy }: { state: Connection; copy: string }): ReactNode {
  const wakeUrl = useFact('place')?.wakeUrl;
  const wake = wakeUrl && (
    <a className="button" href={wakeUrl} target="_blank" rel="noreferrer">
      Wake it
    </a>
  );
  switch (state) {
    case 'offline':
      return <Notice>Offline. {copy}</Notice>;
    case 'unreachable':
      return (
        <Notice tone={wake ? 'warn' : 'plain'} action={wake}>
          {wake ? 'The codespace seems to be asleep.' : 'The relay is not answering.'} {copy}
        </Notice>
      );
    case 'sign-in':
      return (
        <Notice
          tone="warn"
          action={
            <>
              <a className="button" href="/auth/again">
                Sign in again
              </a>
              {wake}
            </>
          }
        >
          Your sign-in has run out{wake && ', or the codespace is asleep'}. {copy}
        </Notice>
      );
    case 'unpaired':
      return (
        <Notice
          tone="warn"
          action={
            <Link className="button" to="/pair">
              Pair again
            </Link>
          }
        >
          The relay no longer knows this device. {copy}
        </Notice>
      );
    default:
      return null;
  }
}

export function Banners(): ReactNode {
  const position = useSyncPosition();
  const state = useStore(connection);
  const storage = useStore(storageState);
  const switchBuild = useStore(update);
  const copy = position?.syncedAt ? `Last updated ${ago(position.syncedAt)}.` : 'This device has no full copy yet.';
  const behind = state === 'online' && storage !== 'full' ? (position?.remaining ?? 0) : 0;
  return (
    <div className="banners" data-synced={position?.syncedAt ?? undefined}>
      <ConnectionBanner state={state} copy={copy} />
      {behind > 0 && <Notice tone="accent">Copying to this device: {count(behind, 'item')} to go.</Notice>}
      {storage === 'full' && (
        <Notice
          tone="warn"
          action={
            <Link className="button" to={paths.settings('storage')}>
              Free space
            </Link>
          }
        >
          This device’s storage is full, so nothing new can be kept. {copy}
        </Notice>
      )}
      {storage === 'memory' && (
        <Notice tone="warn" action={<Button onClick={() => location.reload()}>Reload</Button>}>
          The browser’s storage stopped working, so nothing is being kept for offline use.
        </Notice>
      )}
      {switchBuild && (
        <Notice tone="accent" action={<Button onClick={switchBuild}>Update</Button>}>
          A new version of Earshot is ready.
        </Notice>
      )}
    </div>
  );
}
