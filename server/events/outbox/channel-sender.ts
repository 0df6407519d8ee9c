// Sends one channel's deliveries. Each channel has its own sender, so a slow or dead one delays no other.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { reportFault, type Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { inNextCommit } from '../alerts/group-commit.ts';
import { leastAudibleRank } from '../alerts/silence.ts';
import type { Message } from '../channels/message.ts';
import type { Outcome } from '../channels/post.ts';
import { send } from '../channels/send.ts';
import { getChannel, isForPeople, type StoredChannel } from '../channels/store.ts';
import { backoffMs } from './backoff.ts';
import { ENOUGH_TRIES, recordOutcome } from './channel-health.ts';
import * as deliveries from './deliveries.ts';
import { Storm } from './storm.ts';
import { summarise } from './summary.ts';

const MINUTE_MS = 60_000;
const GIVE_UP_AFTER_MS = 72 * 60 * MINUTE_MS;
/** People get messages one at a time and in order. */
const AT_ONCE_FOR_PROGRAMS = 8;
/** After this many failures in a row the channel is probed with one delivery at a time. */
const FAILURES_TO_BACK_OFF = 5;
/** When this many deliveries have waited this long, through an outage or a night, they are sent as one summary. */
const STALE = { count: 4, ms: 5 * MINUTE_MS };

interface PlannedMessage {
  message: Message;
  span: deliveries.Span;
  head: deliveries.Pending;
}

export class ChannelSender {
  private readonly inFlight = new Map<number, Promise<void>>();
  private readonly storm: Storm;
  private failures = 0;
  private failedAt = 0;
  private probeAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private waking = false;

  constructor(
    private readonly relay: Relay,
    private readonly channelId: string,
    private readonly abandon: AbortSignal,
  ) {
    this.storm = new Storm(relay.settings.EARSHOT_STORM_LIMIT);
  }

  arrived(deliveryId: number, { type, severity }: RelayEvent): void {
    this.storm.arrived(deliveryId, `${type} ${severity}`, Date.now());
    // A new event is worth probing a failing channel, though not more than once a second.
    this.probeAt = Math.min(this.probeAt, this.failedAt + 1000);
    this.wake();
  }

  /** Sends at once, for when there is reason to think that the channel works again. */
  tryNow(): void {
    this.failures = this.probeAt = 0;
    this.wake();
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    await Promise.all(this.inFlight.values());
  }

  private wake(): void {
    if (this.waking) return;
    this.waking = true;
    setImmediate(() => {
      this.waking = false;
      clearTimeout(this.timer);
      if (this.relay.stopping.aborted) return;
      try {
        this.sendWhatIsDue();
      } catch (error) {
        reportFault(this.relay, error, 'outbox');
        this.sleepUntil(Infinity);
      }
    });
  }

  /** Sleeps until `time`, or until the next minute begins, which is when quiet hours can end. */
  private sleepUntil(time: number): void {
    const now = Date.now();
    this.timer = setTimeout(() => this.wake(), Math.min(time - now, MINUTE_MS - (now % MINUTE_MS)));
  }

  private sendWhatIsDue(): void {
    const channel = getChannel(this.relay, this.channelId);
    if (!channel || channel.paused) return;
    const width = isForPeople(channel) || this.failures >= FAILURES_TO_BACK_OFF ? 1 : AT_ONCE_FOR_PROGRAMS;
    while (this.inFlight.size < width) {
      const next = this.choose(channel, Date.now());
      if (typeof next === 'number') return this.sleepUntil(next);
      const { id } = next.head;
      const sending = this.attempt(channel, next).finally(() => {
        this.inFlight.delete(id);
        this.wake();
      });
      this.inFlight.set(id, sending);
    }
  }

  /** What to send now, or when to look again. */
  private choose(channel: StoredChannel, now: number): PlannedMessage | number {
    const { relay, channelId } = this;
    const opensAt = Math.max(channel.notBefore, this.probeAt);
    if (opensAt > now) return opensAt;
    const forPeople = isForPeople(channel);
    const leastRank = forPeople ? leastAudibleRank(relay, now) : 0;
    const releaseAt = forPeople ? this.storm.releaseAt() : null;
    if (releaseAt !== null && releaseAt > now) return this.firstOfItsKind(leastRank) ?? releaseAt;
    if (releaseAt !== null) this.storm.released(now);

    const head = deliveries
      .nextPending(relay, channelId, leastRank, this.inFlight.size + 1)
      .find(({ id }) => !this.inFlight.has(id));
    if (!head || head.dueAt > now) return head?.dueAt ?? Infinity;
    const limit = relay.settings.EARSHOT_STORM_LIMIT;
    if (!forPeople || limit === 0) return this.single(head);
    const backlog = deliveries.backlogOf(relay, channelId, leastRank);
    const isStale = backlog.count >= STALE.count && now - head.queuedAt > STALE.ms;
    const tooMany = backlog.count > (releaseAt === null ? limit : 1) || isStale;
    return tooMany ? { message: summarise(relay, backlog), span: backlog, head } : this.single(head);
  }

  private firstOfItsKind(leastRank: number): PlannedMessage | undefined {
    const id = this.storm.takeFirstOfKind();
    if (id === undefined) return undefined;
    const pending = deliveries.getPending(this.relay, this.channelId, leastRank, id);
    return pending ? this.single(pending) : this.firstOfItsKind(leastRank);
  }

  private single(head: deliveries.Pending): PlannedMessage {
    const event = getRecord(this.relay, 'events', head.eventId);
    if (!event) throw new Error('A delivery has outlived its event.');
    const span = { channelId: this.channelId, firstId: head.id, lastId: head.id, leastRank: 0 };
    return { message: { ...event, tag: head.tag }, span, head };
  }

  private async attempt(channel: StoredChannel, planned: PlannedMessage): Promise<void> {
    const sentAt = Date.now();
    try {
      const outcome = await send(this.relay, channel, planned.message, sentAt, this.abandon);
      if (this.abandon.aborted && outcome.status === null) return;
      this.failures = outcome.verdict === 'retry' ? this.failures + 1 : 0;
      await inNextCommit(this.relay, () => this.record(channel, planned, outcome, sentAt));
    } catch (error) {
      // With a full disk the delivery stays pending, and must not be sent again and again.
      this.probeAt = this.failedAt = Date.now() + MINUTE_MS;
      reportFault(this.relay, error, 'outbox');
    }
  }

  private record(
    sentTo: StoredChannel,
    { message, span, head }: PlannedMessage,
    outcome: Outcome,
    sentAt: number,
  ): void {
    const { relay } = this;
    const channel = getChannel(relay, this.channelId);
    // A failure of an address that has been replaced meanwhile says nothing about the new one.
    if (!channel || (channel.url !== sentTo.url && outcome.verdict !== 'sent')) return;
    const now = Date.now();
    const isHopeless = now - head.queuedAt > GIVE_UP_AFTER_MS && head.tries >= ENOUGH_TRIES;
    deliveries.recordAttempt(relay, span.firstId, sentAt, outcome);
    if (outcome.verdict === 'sent') deliveries.settle(relay, span, message.type === 'summary' ? 'summarised' : 'sent');
    else if (outcome.verdict !== 'retry' || isHopeless) deliveries.settle(relay, span, 'failed');
    else if (outcome.waitMs > 0) deliveries.postpone(relay, span, null);
    else deliveries.postpone(relay, span, now + backoffMs(head.tries === 0 ? 0 : now - head.queuedAt));
    recordOutcome(relay, channel, outcome, sentAt, this.failures);
    if (this.failures > 0) this.failedAt = now;
    this.probeAt = this.failures < FAILURES_TO_BACK_OFF ? 0 : now + backoffMs(now - (channel.failingSince ?? now));
  }
}
