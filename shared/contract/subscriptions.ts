// The feeds that the relay follows.
import { z } from 'zod';
import { ADDING } from '../corpus/feeds/following.ts';
import { bytesOf, noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';
import { pastedInput } from './previews.ts';

/** A new episode that was seen in the feed. It has stopped waiting once the library has it. */
const waitingEpisode = z.object({
  key: z.string(),
  id: z.string().describe('The id that the episode has or will have in the library.'),
  tried: z.boolean().describe('The relay has started a job for the episode by itself, which it does only once.'),
});

/** A feed that the relay knows. Its `id` is its show's. */
export const subscriptionSchema = z
  .object({
    id: z.string(),
    url: z.string().describe('The address with no credentials.'),
    title: z.string(),
    isPrivate: z.boolean().describe('The real address has a password or what looks like a token.'),
    paused: z.boolean().describe('A paused feed is not checked.'),
    adding: z.enum(ADDING),
    checkedAt: time,
    failures: z.number().describe('How many checks in a row have failed.'),
    error: z.string().nullable().describe('Why the last check failed.'),
    notice: z
      .string()
      .nullable()
      .describe('What the last reading had to leave out, such as a page that could not be reached.'),
    waiting: z.array(waitingEpisode),
  })
  .meta({ id: 'Subscription' });
export type Subscription = z.infer<typeof subscriptionSchema>;

export const SUBSCRIPTIONS_ROUTES = {
  'GET /api/feeds': {
    summary: 'The subscriptions and their health, with no credentials in any address',
    access: 'viewer',
    query: pageQuery,
    reply: pageSchema(subscriptionSchema),
  },
  'GET /api/feeds.opml': {
    summary: 'The subscriptions as OPML. A private feed is named without its address',
    access: 'viewer',
    reply: bytesOf('text/x-opml'),
  },
  'POST /api/feeds': {
    summary: 'Follows a show without adding any of its present episodes',
    access: 'operator',
    body: z.object({ input: pastedInput }),
    reply: subscriptionSchema,
  },
  'PATCH /api/feeds/:id': {
    summary: 'Pauses or resumes a subscription, or sets when it adds new episodes by itself',
    access: 'operator',
    body: z.object({ paused: z.boolean().optional(), adding: z.enum(ADDING).optional() }),
    reply: subscriptionSchema,
  },
  'POST /api/feeds/:id/check': {
    summary: 'Checks a feed for new episodes now, and answers with its subscription',
    access: 'operator',
    reply: subscriptionSchema,
  },
  'DELETE /api/feeds/:id': {
    summary: 'Stops following a show. With `episodes=remove` its jobs are cancelled and its episodes deleted',
    access: 'operator',
    query: z.object({ episodes: z.enum(['keep', 'remove']).default('keep') }),
    reply: noContent,
  },
} satisfies Declarations;
