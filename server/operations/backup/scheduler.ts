// The relay's side of backups: their schedule, the process that makes one, and the record of how they went.
import { fork } from 'node:child_process';
import { z } from 'zod';
import { backupStatusSchema, type BackupOutcome, type BackupStatus } from '../../../shared/contract/backup.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import { newId } from '../../platform/access/secrets.ts';
import { builtPath } from '../../platform/relay/package.ts';
import { perRelay, repeat, reportFault, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { failureOf } from './failure.ts';

const history = storedValue('backups', backupStatusSchema.pick({ last: true, succeededAt: true }));
/** When the period that ends in the next scheduled backup began. */
const periodStart = storedValue('backup-period', z.number());

const HOUR_MS = 3_600_000;

type History = Pick<BackupStatus, 'last' | 'succeededAt'>;

const activity = perRelay(() => ({ running: null as Promise<void> | null, retryAt: 0 }));

const periodMs = ({ settings }: Pick<Relay, 'settings'>): number =>
  settings.EARSHOT_BACKUP_REPO ? settings.EARSHOT_BACKUP_HOURS * HOUR_MS : 0;

export const backupHistory = ({ db }: Pick<Relay, 'db'>): History =>
  history.read(db) ?? { last: null, succeededAt: null };

function dueAt(relay: Relay): number {
  // A new relay waits a whole period: its empty data must not become the newest backup before anyone could restore.
  return Math.max(periodStart.readOrCreate(relay.db, Date.now) + periodMs(relay), activity(relay).retryAt);
}

export function backupStatus(relay: Relay): BackupStatus {
  return {
    repo: relay.settings.EARSHOT_BACKUP_REPO ?? null,
    running: activity(relay).running !== null,
    nextAt: periodMs(relay) > 0 ? new Date(dueAt(relay)).toISOString() : null,
    ...backupHistory(relay),
  };
}

export function recordBackup(relay: Relay, outcome: BackupOutcome, key = newId()): void {
  const { db } = relay;
  const at = new Date().toISOString();
  db.transaction(() => {
    const succeededAt = outcome.ok ? at : backupHistory(relay).succeededAt;
    history.write(db, { last: { ...outcome, at }, succeededAt });
    if (outcome.link) periodStart.write(db, Date.now());
    raiseEvent(relay, {
      key: `backup:${key}`,
      group: 'backup',
      type: outcome.ok ? 'backup.succeeded' : 'backup.failed',
      title: outcome.ok ? 'Backup saved' : 'Backup failed',
      body: outcome.summary,
      link: paths.settings('hosting'),
    });
  });
}

function runWorker({ settings, stopping: signal }: Pick<Relay, 'settings' | 'stopping'>): Promise<BackupOutcome> {
  return new Promise((resolve) => {
    const worker = fork(builtPath('server', 'backup.worker.js'), { execArgv: [], stdio: 'ignore', signal });
    let outcome = failureOf('The backup was cut off, perhaps for lack of memory.');
    worker.on('message', (said: BackupOutcome) => {
      outcome = said;
      worker.kill();
    });
    worker.on('error', (error) => (outcome = failureOf(error)));
    worker.on('close', () => resolve(outcome));
    worker.send(settings);
  });
}

/** Uploads a backup, or joins the one that is running. It never rejects: a failure is an event. */
export function startBackup(relay: Relay, failureKey?: string): Promise<void> {
  const state = activity(relay);
  return (state.running ??= runWorker(relay)
    .then((outcome) => {
      // The schedule has not moved, so the next start makes this backup again.
      if (relay.stopping.aborted) return;
      state.retryAt = outcome.ok ? 0 : Date.now() + Math.min(HOUR_MS, periodMs(relay));
      recordBackup(relay, outcome, outcome.ok ? undefined : failureKey);
    })
    .catch((error: unknown) => reportFault(relay, error, 'backup'))
    .finally(() => (state.running = null)));
}

export function scheduleBackups(relay: Relay): void {
  relay.onStop(() => activity(relay).running);
  if (periodMs(relay) === 0) return;
  repeat(relay, 'scheduled backup', Math.min(60_000, periodMs(relay)), async () => {
    // A failure is tried again each hour, and told once a day.
    if (Date.now() >= dueAt(relay)) await startBackup(relay, new Date().toISOString().slice(0, 10));
  });
}
