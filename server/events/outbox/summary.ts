import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { SEVERITIES, type EventType } from '../../../shared/events/event.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { clip } from '../alerts/clip.ts';
import { standaloneMessage, type Message } from '../channels/message.ts';
import { IN_SPAN, valuesOf, type Span } from './deliveries.ts';

const TITLES_LISTED = 12;

/** One message for many: how many of each type, then the titles of the worst and newest. */
export function summarise(relay: Pick<Relay, 'db'>, span: Span): Message {
  const from = `FROM deliveries CROSS JOIN events ON position = event WHERE ${IN_SPAN}`;
  const types = relay.db.all<{ type: EventType; n: number; rank: number }>(
    `SELECT type, count(*) AS n, max(events.rank) AS rank ${from} GROUP BY type ORDER BY 3 DESC, 2 DESC`,
    ...valuesOf(span),
  );
  const titles = relay.db
    .all<{ id: string }>(
      `SELECT events.id ${from} ORDER BY events.rank DESC, position DESC LIMIT ${TITLES_LISTED}`,
      ...valuesOf(span),
    )
    .map(({ id }) => `• ${clip(getRecord(relay, 'events', id)?.title ?? '', 100)}`);
  const total = types.reduce((sum, { n }) => sum + n, 0);
  return standaloneMessage({
    // The same events give the same id, so a repeat can be told from a new summary.
    id: `sum_${sha256(`${valuesOf(span).join()} ${total}`).slice(0, 24)}`,
    type: 'summary',
    severity: SEVERITIES[types[0]?.rank ?? 0] ?? 'info',
    title: `${count(total, 'alert')} in one summary`,
    body: [
      types.map(({ type, n }) => `${n} × ${TYPE_FACTS[type].label}`).join(', '),
      ...titles,
      ...(total > titles.length ? [`…and ${total - titles.length} more in the inbox.`] : []),
    ].join('\n'),
    link: paths.alerts(),
  });
}
