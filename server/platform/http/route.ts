// How a route is declared. The same declaration guards it, validates its input and describes it in OpenAPI.
import type { Request, Response } from 'express';
import type { z } from 'zod';
import type { Caller } from '../../../shared/contract/access.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../relay/relay.ts';

/** `viewer` admits operators too. A `hook` proves itself with the hook secret. */
export type Access = 'open' | 'viewer' | 'operator' | 'hook';

export interface Call<Query = unknown, Body = unknown> {
  relay: Relay;
  /** On `open` and `hook` routes this is a viewer with an empty id. */
  caller: Caller;
  /** A decoded part of the path. A wildcard's segments are joined by slashes. */
  param: (name: string) => string;
  query: Query;
  body: Body;
  /** The body as it came, or empty. */
  bytes: Buffer;
  request: Request;
  response: Response;
}

export interface Route<Query = unknown, Body = unknown> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** In Express's syntax. */
  path: string;
  summary: string;
  access: Access;
  query?: z.ZodType<Query>;
  /** For a JSON body. With no schema the body is left as `bytes`. */
  body?: z.ZodType<Body>;
  /** Default: 2 MB on a hook and 256 kB elsewhere. */
  maxBytes?: number;
  /** Default 200, or 204 when the handler returns nothing. */
  status?: number;
  /** For a hook whose sender signs the body: whether the request carries a right signature under `secret`. */
  isSigned?: (secret: string, request: Request, bytes: Buffer) => boolean;
  /** Returns the JSON reply, or answers through `response` itself. Throws a `Problem` to refuse. */
  handle(call: Call<Query, Body>): unknown;
}

export function route<Query = undefined, Body = undefined>(definition: Route<Query, Body>): Route {
  return definition;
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
