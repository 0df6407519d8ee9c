export interface Polling {
  /** Null when GitHub is not polled. */
  repo: string | null;
  polledAt: string | null;
  problem: string | null;
}

/** What an operator needs in order to point a sender at the relay. */
export interface HookSetup {
  /** Ends in `/hooks`. */
  url: string;
  /** The second port, when there is one. */
  port: number | null;
  secret: string;
  github: Polling;
}
