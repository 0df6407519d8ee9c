// From a route's name and input to the request that the app or a command sends.
import type { Method } from '../contract/declaration.ts';
import type { InputArgument, RouteName } from '../contract/routes.ts';

export interface RelayRequest {
  method: Method;
  /** The path includes the query string. */
  path: string;
  body?: unknown;
}

/** Any route's input, once its type has been checked against the route's name. */
export interface AnyInput {
  params?: Record<string, string | number> | undefined;
  query?: object | undefined;
  body?: unknown;
}

export function splitName(name: RouteName): { method: Method; path: string } {
  const [method, path] = name.split(' ') as [Method, string];
  return { method, path };
}

export function requestOf(name: RouteName, { params = {}, query = {}, body }: AnyInput = {}): RelayRequest {
  const { method, path } = splitName(name);
  const filled = path.replace(/([:*])(\w+)/g, (_, mark: string, param: string) => {
    const text = encodeURIComponent(params[param] ?? '');
    return mark === '*' ? text.replaceAll('%2F', '/') : text;
  });
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return { method, path: given.length > 0 ? `${filled}?${new URLSearchParams(given).toString()}` : filled, body };
}

/** A route's address, for whatever the browser fetches by itself, such as a picture. */
export function pathOf<Name extends RouteName>(name: Name, ...[input]: InputArgument<Name>): string {
  return requestOf(name, input).path;
}
