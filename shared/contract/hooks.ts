// Events that come in: in a sender's own words, from Alertmanager or Grafana, and from GitHub.
import { z } from 'zod';
import { SEVERITIES } from '../events/event.ts';
import { relayEventSchema } from './alerts.ts';
import { time, type Declarations } from './declaration.ts';

export const pollingSchema = z
  .object({
    repo: z.string().nullable().describe('Null when GitHub is not polled.'),
    polledAt: time.nullable(),
    problem: z.string().nullable(),
  })
  .meta({ id: 'Polling' });
export type Polling = z.infer<typeof pollingSchema>;

/** What an operator needs in order to point a sender at the relay. */
const hookSetupSchema = z
  .object({
    url: z.string().describe('The address, which ends in `/hooks`.'),
    port: z.number().nullable().describe('The second port, when there is one.'),
    secret: z.string(),
    github: pollingSchema,
  })
  .meta({ id: 'HookSetup' });

const raised = z.object({
  ids: z.array(z.string()).describe('The events, new or seen before, that the hook stands for.'),
});

/** A shell script writes an unset variable as an empty string. */
const optional = <Value>(schema: z.ZodType<Value>): z.ZodOptional<z.ZodType<Value | null | undefined>> =>
  z.preprocess((value) => (value === '' ? null : value), schema.nullish()).optional();

const name = z.union([z.string().max(1000), z.number()], 'must be a number, or text of up to 1,000 characters');

const sentEventSchema = z.object({
  title: z.string('must be given, as text').trim().min(1, 'must not be empty'),
  body: optional(z.string()),
  severity: optional(z.enum(SEVERITIES)),
  type: optional(z.string().describe('An event type. Any other word is stored as `custom`.')),
  link: optional(z.string()).describe('A path in the app, a verso:// address or an http(s) address.'),
  key: optional(name),
  group: optional(name),
});

const status = z.enum(['firing', 'resolved']);
const words = z.string().nullish();
const pairs = z
  .record(
    z.string(),
    z.union([z.string(), z.number(), z.boolean(), z.null()]).transform((value) => String(value ?? '')),
  )
  .nullish();

const alertSchema = z.object({
  status: status.nullish(),
  labels: pairs,
  annotations: pairs,
  startsAt: words,
  fingerprint: words,
  generatorURL: words,
  dashboardURL: words,
  panelURL: words,
  values: pairs,
});

export const alertGroupSchema = z
  .object({
    status: status.nullish(),
    alerts: z.array(alertSchema, 'must be the list that the default body has'),
    commonAnnotations: pairs,
    externalURL: words,
    truncatedAlerts: z.number().nullish(),
  })
  .refine(
    (group) => group.status || group.alerts.every((alert) => alert.status),
    'each alert, or else the group, needs a status',
  );

export const HOOKS_ROUTES = {
  'POST /hooks/event': {
    summary: 'Raise an event. The same `key` is one event',
    access: 'hook',
    body: sentEventSchema,
    status: 202,
    reply: relayEventSchema,
  },
  'POST /api/events': {
    summary: 'Raise an event as `/hooks/event` does, with an operator token',
    access: 'operator',
    body: sentEventSchema,
    status: 202,
    reply: relayEventSchema,
  },
  'POST /hooks/alertmanager': {
    summary: "Alertmanager's webhook: an event for each alert that fires or resolves",
    access: 'hook',
    body: alertGroupSchema,
    status: 202,
    reply: raised,
  },
  'POST /hooks/grafana': {
    summary: "Grafana's webhook, which may be signed: an event for each alert that fires or resolves",
    access: 'hook',
    body: alertGroupSchema,
    status: 202,
    reply: raised,
  },
  'POST /hooks/github': {
    summary: "GitHub's signed `workflow_run` and `deployment_status` hooks, as JSON or a form",
    access: 'hook',
    status: 202,
    reply: raised,
  },
  'GET /api/hooks': {
    summary: 'The address and secret to give senders, and how polling GitHub is going',
    access: 'operator',
    reply: hookSetupSchema,
  },
} satisfies Declarations;
