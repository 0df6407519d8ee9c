/** What one job spent on one show in one day. */
export interface Cost {
  id: string;
  /** The latest spending. */
  at: string;
  /** `YYYY-MM-DD` in the operator's time zone. */
  day: string;
  /** Null when the stack does not know, which is not the same as free. */
  usd: number | null;
  jobId: string | null;
  feedId: string | null;
}

export interface Budget {
  dailyUsd: number;
  timeZone: string;
  /** The last day on which the operator chose to go on past the budget. */
  liftedOn: string | null;
}

export function dayIn(timeZone: string, at: Date): string {
  return at.toLocaleDateString('sv', { timeZone });
}
