// Notices when events come too fast for a person, and says how long to gather them. It reads no clock of its own.

const WINDOW_MS = 60_000;
const CALM_MS = 5000;

export class Storm {
  private arrivals: number[] = [];
  private gatheringSince: number | null = null;
  private readonly lastOfKind = new Map<string, number>();
  private readonly firstOfKind = new Map<string, number>();

  /** More than `limit` events in a minute is a storm; with 0 nothing is. */
  constructor(private readonly limit: number) {}

  arrived(deliveryId: number, kind: string, now: number): void {
    if (this.limit === 0) return;
    this.arrivals = [...this.arrivals.filter((at) => now - at < WINDOW_MS).slice(-this.limit), now];
    if (this.arrivals.length > this.limit) this.gatheringSince ??= now;
    if (now - (this.lastOfKind.get(kind) ?? -Infinity) >= WINDOW_MS) this.firstOfKind.set(kind, deliveryId);
    else this.firstOfKind.delete(kind);
    this.lastOfKind.set(kind, now);
  }

  /** When what has gathered is to be sent: once it is calm, or each minute while it is not. Null with no storm. */
  releaseAt(): number | null {
    if (this.gatheringSince === null) return null;
    return Math.min((this.arrivals.at(-1) ?? 0) + CALM_MS, this.gatheringSince + WINDOW_MS);
  }

  released(now: number): void {
    const calm = now - (this.arrivals.at(-1) ?? 0) >= CALM_MS;
    this.gatheringSince = calm ? null : now;
    if (calm) this.arrivals = [];
  }

  /** Takes a delivery that is unlike the storm around it, and so should not wait for the summary. */
  takeFirstOfKind(): number | undefined {
    for (const [kind, deliveryId] of this.firstOfKind) {
      this.firstOfKind.delete(kind);
      return deliveryId;
    }
    return undefined;
  }
}
