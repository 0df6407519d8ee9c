export const EVENT_TYPES = [
  'job.succeeded',
  'job.failed',
  'job.cancelled',
  'job.stalled',
  'deploy.succeeded',
  'deploy.failed',
  'ci.failed',
  'cost.warning',
  'cost.exceeded',
  'stack.down',
  'stack.up',
  'feed.failing',
  'backup.succeeded',
  'backup.failed',
  'metrics.regressed',
  'alert.firing',
  'alert.resolved',
  'watch.matched',
  'channel.failing',
  'channel.paused',
  'custom',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** From least to most severe. */
export const SEVERITIES = ['info', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const rankOf = (severity: Severity): number => SEVERITIES.indexOf(severity);

/** Badges count the unread among this many of the newest events, so that counting stays quick after a storm. */
export const BADGE_WINDOW = 500;

export const isGoodNews = ({ type, severity }: { type: string; severity: Severity }): boolean =>
  severity === 'info' && /\.(succeeded|up|resolved)$/.test(type);
