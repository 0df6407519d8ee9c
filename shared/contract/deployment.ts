/** What a phone knows of where the relay runs, even when it cannot reach it. */
export interface Deployment {
  /** Where to wake it, when it runs in a codespace. */
  wakeUrl: string | null;
  /** Whether the relay passes the app's errors on to Sentry. */
  reportsErrors: boolean;
}
