// Tracks from each answer whether a channel works, is failing, or is dead and must be reported through the others.
import { paths } from '../../../shared/platform/paths.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { raiseEvent } from '../alerts/raise.ts';
import type { Outcome } from '../channels/post.ts';
import type { StoredChannel } from '../channels/store.ts';
import { dropGoneSubscription, recordAccepted } from '../push/subscriptions.ts';
import { failPending, retryNow } from './deliveries.ts';

const HOUR_MS = 3_600_000;
const REPORT_AFTER_MS = HOUR_MS;
const PAUSE_AFTER_MS = 48 * HOUR_MS;
/** A channel must also have failed this many times, since the relay may have been asleep for most of the time. */
export const ENOUGH_TRIES = 10;

function report(relay: Relay, channel: StoredChannel, what: 'failing' | 'paused', since: number, body: string): void {
  const subject = channel.kind === 'push' ? `Pushes to ${channel.name}` : `Alerts to ${channel.name}`;
  raiseEvent(relay, {
    key: `channel:${channel.id}:${what}:${since}`,
    type: `channel.${what}`,
    title: `${subject} ${what === 'paused' ? 'have stopped' : 'are failing'}`,
    body,
    link: paths.settings(channel.kind === 'push' ? 'notifications' : 'channels'),
    group: `channel:${channel.id}`,
    notTo: channel.id,
  });
}

export function pauseChannel(relay: Pick<Relay, 'db'>, channelId: string, why: string): void {
  relay.db.run('UPDATE channels SET paused = 1, problem = ? WHERE id = ?', why, channelId);
  failPending(relay, channelId);
}

/** Clears a channel's failures, as when its address was replaced. */
export function resumeChannel(relay: Pick<Relay, 'db'>, channelId: string): void {
  relay.db.run('UPDATE channels SET paused = 0, problem = NULL, failing_since = NULL WHERE id = ?', channelId);
  retryNow(relay, channelId);
}

/** `failures` counts the attempts that have failed in a row, this one too. */
export function recordOutcome(
  relay: Relay,
  channel: StoredChannel,
  outcome: Outcome,
  sentAt: number,
  failures: number,
): void {
  const { db } = relay;
  const { verdict, detail, waitMs } = outcome;
  const now = Date.now();
  if (waitMs > 0) db.run('UPDATE channels SET not_before = ? WHERE id = ?', now + waitMs, channel.id);
  if (verdict === 'sent') {
    db.run('UPDATE channels SET accepted_at = ? WHERE id = ?', sentAt, channel.id);
    if (channel.kind === 'push') recordAccepted(relay, channel.id, sentAt);
    if (channel.problem && !channel.paused) resumeChannel(relay, channel.id);
    return;
  }
  if (verdict === 'dead' && channel.kind === 'push') {
    const isMissed = dropGoneSubscription(relay, channel);
    if (isMissed) report(relay, channel, 'paused', now, 'Its subscription has ended. Open Earshot on it to renew it.');
    return;
  }
  if (verdict === 'refused' || channel.paused) return;
  const since = channel.failingSince ?? now;
  db.run('UPDATE channels SET problem = ?, failing_since = ? WHERE id = ?', detail, since, channel.id);
  const provenForMs = failures >= ENOUGH_TRIES ? now - since : 0;
  if (verdict === 'dead' || provenForMs >= PAUSE_AFTER_MS) {
    pauseChannel(relay, channel.id, detail);
    report(relay, channel, 'paused', since, `${detail} It is paused, and what it misses can be replayed.`);
  } else if (provenForMs >= REPORT_AFTER_MS) {
    report(relay, channel, 'failing', since, `${detail} Nothing is lost yet: the relay keeps trying for two days.`);
  }
}
