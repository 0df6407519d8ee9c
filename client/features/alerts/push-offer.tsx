// Offers on Home to turn notifications on, or says that they have stopped.
import { useMutation, useQuery } from '@tanstack/react-query';
import { Bell, BellOff, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { useIsOnline, useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { preference } from '../../common/device/preference.ts';
import { readPushState } from '../../common/device/push-subscription.ts';
import { IconButton } from '../../common/ui/controls.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';
import { pushAbility, pushKeyQuery, renewalFault, turnPushOn } from './push.ts';

export const offerDeclined = preference('push-offer-declined', false);

function Offer(): ReactNode {
  const key = useQuery(pushKeyQuery).data?.key;
  const turnOn = useMutation({
    mutationFn: (turning: Promise<void>) => turning,
    onSuccess: () => toast('Notifications are on'),
    onError: toastFailure,
  });
  return (
    <div className="glance-push row">
      <button
        type="button"
        className="row grow"
        disabled={turnOn.isPending}
        onClick={() => turnOn.mutate(turnPushOn(key))}
      >
        {turnOn.isPending ? <span className="spinner" /> : <Bell size={18} aria-hidden />}
        Turn on notifications
      </button>
      <IconButton icon={X} label="Not now" onClick={() => offerDeclined.set(true)} />
    </div>
  );
}

export function PushOffer(): ReactNode {
  const wanted = useLiveQuery(async () => Boolean(await readPushState()));
  const ability = useStore(pushAbility);
  const fault = useStore(renewalFault);
  const declined = useStore(offerDeclined);
  const online = useIsOnline();
  if (wanted && (fault || ability !== 'granted')) {
    return (
      <div className="glance-push glance-warn row">
        <Link className="row grow" to={paths.settings('notifications')}>
          <BellOff size={18} aria-hidden /> Notifications have stopped. Fix it
        </Link>
      </div>
    );
  }
  return wanted === false && online && !declined && (ability === 'default' || ability === 'granted') && <Offer />;
}
