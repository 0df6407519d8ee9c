import type { EventType, Severity } from './event.ts';

/** Each type in words, and the severity that it has unless its sender gives another. */
export const TYPE_FACTS: Record<EventType, { label: string; severity: Severity }> = {
  'job.succeeded': { label: 'Job finished', severity: 'info' },
  'job.failed': { label: 'Job failed', severity: 'error' },
  'job.cancelled': { label: 'Job cancelled', severity: 'info' },
  'job.stalled': { label: 'Job stalled', severity: 'warning' },
  'deploy.succeeded': { label: 'Deploy finished', severity: 'info' },
  'deploy.failed': { label: 'Deploy failed', severity: 'error' },
  'ci.failed': { label: 'CI failed', severity: 'error' },
  'cost.warning': { label: 'Near the budget', severity: 'warning' },
  'cost.exceeded': { label: 'Over the budget', severity: 'error' },
  'stack.down': { label: 'Stack down', severity: 'error' },
  'stack.up': { label: 'Stack back', severity: 'info' },
  'feed.failing': { label: 'Feed failing', severity: 'warning' },
  'backup.succeeded': { label: 'Backup made', severity: 'info' },
  'backup.failed': { label: 'Backup failed', severity: 'error' },
  'metrics.regressed': { label: 'Tests got worse', severity: 'warning' },
  'alert.firing': { label: 'Alert firing', severity: 'warning' },
  'alert.resolved': { label: 'Alert resolved', severity: 'info' },
  'watch.matched': { label: 'Watch matched', severity: 'info' },
  'channel.failing': { label: 'Channel failing', severity: 'warning' },
  'channel.paused': { label: 'Channel stopped', severity: 'warning' },
  custom: { label: 'Message', severity: 'info' },
};
