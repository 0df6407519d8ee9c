// What is wrong with a device's pushes, and what to do about it.
import type { PushCheckup } from '../../../shared/contract/push.ts';
import type { PushAbility } from './push.ts';

export const OBSTACLES: Partial<Record<PushAbility, string>> = {
  'needs-https':
    'Browsers allow notifications only over HTTPS. Put the relay behind Tailscale or Caddy, and pair again at that address.',
  'needs-install':
    'On an iPhone or iPad only the installed app gets notifications. Tap Share, then Add to Home Screen, and open it from there.',
  unsupported:
    'This browser has no push notifications. An iPhone needs iOS 16.4 or later; elsewhere, try outside a private window.',
  denied:
    'Notifications are blocked for Earshot. Allow them in the browser’s site settings, or on an iPhone in Settings > Notifications > Earshot, then come back.',
};

/** Describes a device's push problem, or returns null when none is known. */
export function faultOf({ permission, state, problem, notShown }: PushCheckup): string | null {
  if (permission === 'denied') return OBSTACLES.denied ?? null;
  if (permission === 'default') return 'The permission was reset. Turn notifications on again on that device.';
  if (problem && /40[13]/.test(problem)) {
    return `The push service does not accept the relay. ${problem} Check the relay’s clock and EARSHOT_PUSH_CONTACT, then turn notifications off and on.`;
  }
  if (state === 'paused')
    return `The relay has stopped trying. ${problem} Opening Earshot on the device starts it again.`;
  if (state === 'failing') return `The relay cannot reach the push service, and keeps trying. ${problem}`;
  if (!notShown) return null;
  return 'Pushes are being accepted but not shown. Unless the device is off or out of reach, check its Focus mode and battery saver, then turn notifications off and on.';
}
