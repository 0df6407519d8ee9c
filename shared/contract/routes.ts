// Every route, and the types that follow from its name. The app imports only types from this folder, so that none of
// it reaches a phone.
import type { z } from 'zod';
import { ABOUT_ROUTES } from './about.ts';
import { ACCESS_ROUTES } from './access.ts';
import { ALERTS_ROUTES } from './alerts.ts';
import { BACKUP_ROUTES } from './backup.ts';
import { BUDGET_ROUTES } from './budget.ts';
import { CHANNELS_ROUTES } from './channels.ts';
import type { Page } from './declaration.ts';
import { GRAPH_ROUTES } from './graph.ts';
import { HOOKS_ROUTES } from './hooks.ts';
import { HOSTING_ROUTES } from './hosting.ts';
import { JOBS_ROUTES } from './jobs.ts';
import { LIBRARY_ROUTES } from './library.ts';
import { LISTENING_ROUTES } from './listening.ts';
import { MIRROR_ROUTES } from './mirror.ts';
import { MODELS_ROUTES } from './models.ts';
import { MONITORING_ROUTES } from './monitoring.ts';
import { OUTBOX_ROUTES } from './outbox.ts';
import { PREVIEWS_ROUTES } from './previews.ts';
import { PUSH_ROUTES } from './push.ts';
import { REMOTE_STACK_ROUTES } from './remote-stack.ts';
import { SEARCH_ROUTES } from './search.ts';
import { STACK_ROUTES } from './stack.ts';
import { SUBSCRIPTIONS_ROUTES } from './subscriptions.ts';
import { SYNC_ROUTES } from './sync.ts';
import { TEST_METRICS_ROUTES } from './test-metrics.ts';
import { WATCHES_ROUTES } from './watches.ts';

export const CONTRACT = {
  ...ABOUT_ROUTES,
  ...ACCESS_ROUTES,
  ...ALERTS_ROUTES,
  ...CHANNELS_ROUTES,
  ...PUSH_ROUTES,
  ...OUTBOX_ROUTES,
  ...HOOKS_ROUTES,
  ...BUDGET_ROUTES,
  ...MODELS_ROUTES,
  ...MIRROR_ROUTES,
  ...LIBRARY_ROUTES,
  ...PREVIEWS_ROUTES,
  ...SUBSCRIPTIONS_ROUTES,
  ...JOBS_ROUTES,
  ...LISTENING_ROUTES,
  ...STACK_ROUTES,
  ...REMOTE_STACK_ROUTES,
  ...SEARCH_ROUTES,
  ...GRAPH_ROUTES,
  ...WATCHES_ROUTES,
  ...HOSTING_ROUTES,
  ...BACKUP_ROUTES,
  ...MONITORING_ROUTES,
  ...TEST_METRICS_ROUTES,
  ...SYNC_ROUTES,
};

type Contract = typeof CONTRACT;

/** A method and a path, such as `GET /api/jobs/:id`. */
export type RouteName = keyof Contract;

type Parsed<Name extends RouteName, Part extends string> = Name extends unknown
  ? Contract[Name] extends Record<Part, infer Schema extends z.ZodType>
    ? z.output<Schema>
    : undefined
  : never;

/** The query and the body as a handler gets them, once they have passed their schemas. */
export type QueryOf<Name extends RouteName> = Parsed<Name, 'query'>;
export type BodyOf<Name extends RouteName> = Parsed<Name, 'body'>;

/** A route's JSON reply. It is `void` for a route that answers with bytes or with nothing. */
export type ReplyOf<Name extends RouteName> = Contract[Name]['reply'] extends infer Reply
  ? Reply extends z.ZodType
    ? z.output<Reply>
    : void
  : never;

/** The names of a path's variable parts. */
export type ParamOf<Path extends string> = Path extends `${string}/${':' | '*'}${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamOf<`/${Tail}`>
    : Rest
  : never;

/** A part may be left out when its schema needs no field. */
type Given<Name extends RouteName, Part extends string> =
  Contract[Name] extends Record<Part, infer Schema extends z.ZodType>
    ? Record<never, never> extends z.input<Schema>
      ? Partial<Record<Part, z.input<Schema>>>
      : Record<Part, z.input<Schema>>
    : Partial<Record<Part, never>>;

/** The path parameters, query and body that a caller gives. */
export type InputOf<Name extends RouteName> = Name extends unknown
  ? ([ParamOf<Name>] extends [never] ? { params?: never } : { params: Record<ParamOf<Name>, string | number> }) &
      Given<Name, 'query'> &
      (Contract[Name] extends { upload: string } ? { body: Blob } : Given<Name, 'body'>)
  : never;

/** The input and a caller's `Options` as one argument, which is optional when the route needs nothing. */
export type InputArgument<Name extends RouteName, Options = unknown> =
  Record<never, never> extends InputOf<Name> ? [input?: InputOf<Name> & Options] : [input: InputOf<Name> & Options];

/** The routes that list something, a page at a time. */
export type ListName = { [Name in RouteName]: ReplyOf<Name> extends Page<unknown> ? Name : never }[Extract<
  RouteName,
  `GET ${string}`
>];
export type ItemOf<Name extends ListName> = ReplyOf<Name> extends Page<infer Item> ? Item : never;
