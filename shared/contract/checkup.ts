/** The result of one check of the set-up. */
export interface Finding {
  /** What was checked. */
  name: string;
  level: 'ok' | 'warning' | 'error';
  detail: string;
  /** What to do about it. Null when all is well. */
  fix: string | null;
}
