// Jobs take turns, so that two of them never work on the same episode.

interface Waiter {
  go: () => void;
  onPosition: (position: number) => void;
}

export class JobQueue {
  /** The first waiter is the one that is running. */
  private readonly waiters: Waiter[] = [];

  /** Runs `work` once those before it are done. `onPosition` hears of each step forward, with 1 for next. */
  async inTurn<Result>(
    signal: AbortSignal,
    onPosition: (position: number) => void,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const waiter: Waiter = { go: () => undefined, onPosition };
    const position = this.waiters.push(waiter) - 1;
    try {
      if (position > 0) {
        onPosition(position);
        await new Promise<void>((go) => {
          waiter.go = go;
          signal.addEventListener('abort', () => go());
        });
        signal.throwIfAborted();
      }
      return await work();
    } finally {
      this.waiters.splice(this.waiters.indexOf(waiter), 1);
      this.waiters.forEach((each, index) => (index === 0 ? each.go() : each.onPosition(index)));
    }
  }
}
