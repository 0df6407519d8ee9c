// Devices' push subscriptions.
import { z } from 'zod';
import { destinationSchema, filterFields, testResultSchema } from './channels.ts';
import { noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

export const pushCheckupSchema = destinationSchema
  .extend({
    deviceId: z.string(),
    installed: z
      .boolean()
      .nullable()
      .describe('Whether the app is installed, as the device last reported. Null for a script.'),
    permission: z.enum(['granted', 'denied', 'default']).nullable(),
    shownAt: time.nullable(),
    notShown: z
      .boolean()
      .describe('The push service has accepted pushes that the device has had time to show, and has not.'),
  })
  .meta({ id: 'PushCheckup' });
export type PushCheckup = z.infer<typeof pushCheckupSchema>;

const webAddress = z.url({ protocol: /^https?$/, error: 'must be an http(s) address' });

const pushSubscriptionBody = z.object({
  endpoint: webAddress.max(2000),
  keys: z.object({ p256dh: z.string().max(200), auth: z.string().max(200) }),
  origin: webAddress
    .max(300)
    .transform((url) => new URL(url).origin)
    .optional(),
  installed: z.boolean().optional(),
});

export const PUSH_ROUTES = {
  'GET /api/push/key': {
    summary: 'The public key to subscribe with',
    access: 'viewer',
    reply: z.object({ key: z.string() }),
  },
  'POST /api/push/subscriptions': {
    summary: 'Store or renew a push subscription. `wasGone` says that its service has ended this endpoint before',
    access: 'viewer',
    body: pushSubscriptionBody,
    status: 201,
    reply: z.object({ id: z.string(), wasGone: z.boolean() }),
  },
  'GET /api/push/subscriptions': {
    summary: "The push check-up: every device's for an operator, and its own for a viewer",
    access: 'viewer',
    query: pageQuery,
    reply: pageSchema(pushCheckupSchema),
  },
  'PATCH /api/push/subscriptions/:id': {
    summary:
      "Change a subscription's filter, or report its permission, or the time at which the last push it showed was sent",
    access: 'viewer',
    body: z.object({
      ...filterFields,
      permission: z.enum(['granted', 'denied', 'default']).optional(),
      shown: z.iso.datetime().optional(),
    }),
    reply: pushCheckupSchema,
  },
  'POST /api/push/subscriptions/:id/test': {
    summary: 'Send a test push now, and say whether its service took it',
    access: 'viewer',
    reply: testResultSchema,
  },
  'DELETE /api/push/subscriptions/:id': {
    summary: 'Stop pushes to a subscription',
    access: 'viewer',
    reply: noContent,
  },
} satisfies Declarations;
