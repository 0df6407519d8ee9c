// Turns the body that Alertmanager and Grafana share into one event for each alert.
import { createHmac } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { BodyOf } from '../../../shared/contract/routes.ts';
import type { Severity } from '../../../shared/events/event.ts';
import { isSameSecret, newId } from '../../platform/access/secrets.ts';
import { safeLink } from '../alerts/links.ts';
import type { NewEvent } from '../alerts/raise.ts';

const MAX_SKEW_SECONDS = 300;

type AlertGroup = BodyOf<'POST /hooks/alertmanager'>;
type Alert = AlertGroup['alerts'][number];

function severityOf(label = ''): Severity {
  if (/^(crit|err|fatal|page|emerg|high|disaster|p1$|sev1$)/i.test(label)) return 'error';
  return /^(info|none|low|notice|debug)/i.test(label) ? 'info' : 'warning';
}

const listed = (entries: [string, string][]): string => entries.map(([name, value]) => `${name}=${value}`).join(', ');

function eventOf(alert: Alert, group: AlertGroup): NewEvent {
  const { alertname, severity, ...labels } = alert.labels ?? {};
  const { summary, description, message } = { ...group.commonAnnotations, ...alert.annotations };
  const resolved = (alert.status ?? group.status) === 'resolved';
  const identity =
    alert.fingerprint || JSON.stringify(Object.entries(alert.labels ?? alert.annotations ?? {}).sort(byName));
  // Grafana's Test button sends the same alert each time, and each press must show.
  const isTest = alertname === 'TestAlert' && labels.instance === 'Grafana';
  const startsAt = Date.parse(alert.startsAt ?? '') || alert.startsAt;
  const name = alertname || summary || 'Alert';
  const where = labels.instance || labels.host;
  const lines = [
    summary !== name && summary,
    description || message,
    listed(Object.entries(labels).filter(([label]) => !label.startsWith('__'))),
    listed(Object.entries(alert.values ?? {})),
  ];
  return {
    key: `alert:${isTest ? newId() : identity}:${startsAt}:${resolved}`,
    type: resolved ? 'alert.resolved' : 'alert.firing',
    severity: resolved ? 'info' : severityOf(severity),
    title: `${resolved ? 'Resolved' : 'Firing'}: ${name}${where ? ` on ${where}` : ''}`,
    body: lines.filter(Boolean).join('\n'),
    link: [alert.panelURL, alert.dashboardURL, alert.generatorURL, group.externalURL].find(
      (link) => link?.startsWith('http') && safeLink(link),
    ),
    group: `alert:${identity}`,
  };
}

const byName = ([a]: [string, string], [b]: [string, string]): number => (a < b ? -1 : 1);

export function eventsOfAlertGroup(group: AlertGroup): NewEvent[] {
  const events = group.alerts.map((alert) => eventOf(alert, group));
  const last = events.at(-1);
  if (last && group.truncatedAlerts) last.body += `\nThe sender left out ${group.truncatedAlerts} more of this group.`;
  return events;
}

/** Grafana's timestamp header has no default name, so any header named like one is tried. */
export function isSignedByGrafana(secret: string, headers: IncomingHttpHeaders, body: Buffer): boolean {
  const signature = headers['x-grafana-alerting-signature'];
  if (typeof signature !== 'string') return false;
  const stamps = Object.entries(headers)
    .filter(
      ([name, value]) => /time|stamp/.test(name) && Math.abs(Date.now() / 1000 - Number(value)) <= MAX_SKEW_SECONDS,
    )
    .slice(0, 3);
  return ['', ...stamps.map(([, value]) => `${String(value)}:`)].some((prefix) =>
    isSameSecret(signature, createHmac('sha256', secret).update(prefix).update(body).digest('hex')),
  );
}
