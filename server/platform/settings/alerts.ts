import { httpUrl } from '../../../shared/contract/http-url.ts';
import { integer, list, number, setting, text } from './define.ts';

/** Apple refuses every push whose contact is local or holds spaces or angle brackets. Other services take them. */
export function isPushContact(contact: string): boolean {
  const host = /^(?:mailto:[^\s<>@]+@|https:\/\/)([a-z\d.-]+\.[a-z][a-z\d-]+)(?:[:/][^\s<>]*)?$/i.exec(contact)?.[1];
  return host !== undefined && !/\.(local|localhost|internal|lan|test|invalid)$/i.test(host);
}

const pushContact = text
  .transform((value) => (/^(mailto|https?):/i.test(value) ? value : `mailto:${value}`))
  .refine(isPushContact, { error: 'must be an email or https address on a public domain, or Apple refuses pushes' });

export const alertsSettings = {
  EARSHOT_PUSH_CONTACT: setting(
    pushContact.optional(),
    'An email or https address at which push services can reach the operator. Default: the public URL, if it is one.',
  ),
  EARSHOT_STORM_LIMIT: setting(
    integer(0, 1000).default(10),
    "How many events in a minute a person's channel gets one by one before the rest are summarised; 0 never summarises. Default 10.",
  ),
  EARSHOT_EVENTS_KEPT: setting(
    integer(1).default(50_000),
    'The most events kept, with their deliveries. One that still waits to be delivered is never removed. Default 50,000.',
  ),
  EARSHOT_EVENT_DAYS: setting(number(1, 3650).default(90), 'Days for which an event is kept. Default 90.'),
  EARSHOT_STACK_DOWN_MINUTES: setting(
    number(0, 1440).default(5),
    'Minutes of failed probes before `stack.down`. Default 5.',
  ),
  EARSHOT_STALL_MINUTES: setting(
    number(0.001, 10_080).default(30),
    'Minutes for which a running job may not advance before `job.stalled`. Default 30.',
  ),
  EARSHOT_HEARTBEAT_URL: setting(
    httpUrl.optional(),
    'An address that the relay calls regularly, so that an outside monitor notices when it stops.',
    { secret: true },
  ),
  EARSHOT_HEARTBEAT_SECONDS: setting(number(0.1, 86_400).default(60), 'Seconds between heartbeats. Default 60.'),
  EARSHOT_GITHUB_POLL_SECONDS: setting(
    number(0, 86_400).default(60),
    'Seconds between looks at the workflow runs on GitHub; 0 leaves it to hooks. Default 60.',
  ),
  EARSHOT_GITHUB_BRANCHES: setting(
    list.default([]),
    "Comma-separated branches whose workflow runs give events; `*` matches any text. Default: the repository's default branch.",
  ),
  EARSHOT_DEPLOY_WORKFLOWS: setting(
    list.default(['deploy']),
    'Comma-separated words. A workflow whose name or file contains one is a deploy. Default `deploy`.',
  ),
  EARSHOT_CI_WORKFLOWS: setting(
    list.default([]),
    'Comma-separated words. When set, only a workflow whose name or file contains one gives `ci.failed`.',
  ),
};
