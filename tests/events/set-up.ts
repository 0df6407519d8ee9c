import { vi } from 'vitest';
import { atEnd } from '../support/clean-up.ts';
import { until } from '../support/loopback.ts';
import type { clientOf } from '../support/relay.ts';

type Client = ReturnType<typeof clientOf>;

export const notify = (relay: Client, title: string, more = {}) =>
  relay.api('POST', '/hooks/event', { title, ...more });

/** Waits until nothing is left to send, so that a test can say what did not arrive. */
export const drained = (relay: Client) =>
  until(async () => (await relay.api('GET', '/api/deliveries?state=pending&limit=1')).items.length === 0, 400_000);

export async function channelNow(relay: Client, id: string) {
  return (await relay.list('/api/channels')).find((channel) => channel.id === id);
}

/** Sets the clock of an in-process relay, which then runs on. Timers stay real. */
export function setClock(time: string | number) {
  if (!vi.isFakeTimers()) {
    vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
    atEnd(() => vi.useRealTimers());
  }
  vi.setSystemTime(time);
}
