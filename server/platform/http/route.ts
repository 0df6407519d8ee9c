// Gives a route of the contract its handler, and the two refusals that most handlers need.
import type { IncomingHttpHeaders } from 'node:http';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { Caller } from '../../../shared/contract/access.ts';
import type { Declaration, Method } from '../../../shared/contract/declaration.ts';
import {
  CONTRACT,
  type BodyOf,
  type ParamOf,
  type QueryOf,
  type ReplyOf,
  type RouteName,
} from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { splitName } from '../../../shared/platform/request.ts';
import type { Relay } from '../relay/relay.ts';

/** What any handler is given. */
export interface Call {
  relay: Relay;
  /** On `open` and `hook` routes this is a viewer with an empty id. */
  caller: Caller;
  /** The body as it came, or empty. */
  bytes: Buffer;
  request: Request;
  response: Response;
}

/** What the handler of one route is given. */
export interface CallTo<Name extends RouteName> extends Call {
  /** A decoded part of the path. A wildcard's segments are joined by slashes. */
  param: (name: ParamOf<Name>) => string;
  query: QueryOf<Name>;
  body: BodyOf<Name>;
}

/** A reply that is JSON already, and goes out without being parsed. */
export class JsonText {
  constructor(readonly text: string) {}
}

export interface Route extends Declaration {
  method: Method;
  path: string;
  /** A hook whose sender signs the body uses this to check the request's signature under `secret`. */
  isSigned?: (secret: string, headers: IncomingHttpHeaders, bytes: Buffer) => boolean;
  handle(call: Call & { param: (name: string) => string; query: unknown; body: unknown }): unknown;
}

/** The handler returns the declared reply, or writes declared bytes to `response`. It throws a `Problem` to refuse. */
export function route<Name extends RouteName>(
  name: Name,
  handle: (call: CallTo<Name>) => NoInfer<ReplyOf<Name> | Promise<ReplyOf<Name>>> | JsonText,
): Route {
  const declaration: Declaration = CONTRACT[name];
  // The app checks the query and the body against this same declaration before it calls the handler.
  return { ...declaration, ...splitName(name), handle: handle as Route['handle'] };
}

/** The gate for input: returns what `schema` makes of it, or refuses with the field and the cause. */
export function checked<Value>(schema: z.ZodType<Value>, input: unknown, what: string): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message));
  throw new Problem('invalid-request', `The ${what} cannot be used. ${causes.join('; ')}.`);
}

export function found<Value>(value: Value | null | undefined, what: string): Value {
  if (value === null || value === undefined) throw new Problem('not-found', `There is no such ${what}.`);
  return value;
}
