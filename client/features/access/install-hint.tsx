// Tells the user what to do to get an installed app with offline use and pushes.
import { useMutation } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { lazy, Suspense, type ReactNode } from 'react';
import { api } from '../../common/device/api.ts';
import { useStore } from '../../common/device/hooks.ts';
import { preference } from '../../common/device/preference.ts';
import { isApplePhone, isInstalled } from '../../common/device/session.ts';
import { createStore } from '../../common/device/store.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Failure } from '../../common/ui/states.tsx';

const PairingSheet = lazy(() => import('./pairing-sheet.tsx'));
const dismissed = preference('install-hint-dismissed', false);

const offer = createStore<(Event & { prompt(): Promise<unknown> }) | null>(null);
addEventListener('beforeinstallprompt', (event) => {
  event.preventDefault();
  offer.set(event as Event & { prompt(): Promise<unknown> });
});

function Hint({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="card column" aria-label={title}>
      <div className="row apart">
        <h2>{title}</h2>
        <IconButton icon={X} label="Dismiss" onClick={() => dismissed.set(true)} />
      </div>
      {children}
    </section>
  );
}

function AppleSteps(): ReactNode {
  const code = useMutation({ mutationFn: () => api('POST /api/session/pairings') });
  return (
    <Hint title="Install it to get pushes">
      <p>
        Tap Share, then <strong>Add to Home Screen</strong>. The installed app shares nothing with Safari, so it asks
        for a pairing code of its own.
      </p>
      <Failure error={code.error} />
      <Button busy={code.isPending} onClick={() => code.mutate()}>
        Get a code for the app
      </Button>
      <Suspense>{code.data && <PairingSheet pairing={code.data} onClose={code.reset} />}</Suspense>
    </Hint>
  );
}

export function InstallHint(): ReactNode {
  const prompt = useStore(offer);
  if (useStore(dismissed) || isInstalled()) return null;
  if (!isSecureContext) {
    return (
      <Hint title="Offline use and pushes need HTTPS">
        <p>
          Browsers allow neither over plain http. On the relay’s machine, run <code>tailscale serve --bg 8090</code> or
          put Caddy in front, set <code>EARSHOT_PUBLIC_URL</code> to the https address, and pair again there.
        </p>
      </Hint>
    );
  }
  if (isApplePhone()) return <AppleSteps />;
  if (!prompt || navigator.maxTouchPoints === 0) return null;
  return (
    <Hint title="Keep Earshot on your home screen">
      <Button onClick={() => void prompt.prompt().finally(() => offer.set(null))}>Install</Button>
    </Hint>
  );
}
