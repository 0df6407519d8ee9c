// Each job's log, as the job screen shows it.
import { scrubberFor } from '../../platform/relay/log.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';

const LONGEST_LINE = 1000;
const LINES_SHOWN = 1000;
/** This limit is for all jobs together. */
const MAX_STORED_LINES = 50_000;

/** Removes secrets from logs and errors, which viewers read too. A private feed's secret can be anywhere in a URL. */
export const scrubberOf = perRelay(({ settings }) => scrubberFor(settings));

export function appendLog(relay: Relay, jobId: string, text: string): void {
  const line = scrubberOf(relay)(text).replace(/\s+/g, ' ').slice(0, LONGEST_LINE);
  relay.db.run('INSERT INTO job_log (job_id, at, line) VALUES (?, ?, ?)', jobId, new Date().toISOString(), line);
}

/** The end of the log, with times in the operator's zone. */
export function readLog({ db, settings }: Pick<Relay, 'db' | 'settings'>, jobId: string): string {
  const time = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium', timeZone: settings.EARSHOT_TIME_ZONE });
  const sql = 'SELECT at, line FROM job_log WHERE job_id = ? ORDER BY position DESC LIMIT ?';
  return db
    .all<{ at: string; line: string }>(sql, jobId, LINES_SHOWN)
    .reverse()
    .map(({ at, line }) => `${time.format(new Date(at))} ${line}`)
    .join('\n');
}

export function pruneLogs({ db }: Pick<Relay, 'db'>): void {
  db.run('DELETE FROM job_log WHERE position <= (SELECT max(position) FROM job_log) - ?', MAX_STORED_LINES);
}
