// Holds the relay's real replies against the contract. The tests' client does this with every reply that it gets.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { noContent, type Declaration } from '../../shared/contract/declaration.ts';
import { PROBLEMS, problemSchema } from '../../shared/contract/problems.ts';
import { CONTRACT } from '../../shared/contract/routes.ts';

const ROUTES = Object.entries<Declaration>(CONTRACT).map(([name, declaration]) => ({
  pattern: new RegExp(`^${name.replaceAll('.', '\\.').replace(/:\w+/g, '[^/]+').replace(/\*\w+/, '.+')}$`),
  declaration,
}));

function problemBreach(status: number, body: unknown) {
  const { data, error } = problemSchema.safeParse(body);
  if (error) return z.prettifyError(error);
  const statuses = [PROBLEMS[data.code as keyof typeof PROBLEMS]?.[0] ?? []].flat<any>();
  if (statuses.includes(status) || statuses.includes(`${Math.floor(status / 100)}xx`)) return null;
  return `the catalogue has no ${data.code} with the status ${status}`;
}

/** How a reply departs from what its route declares, or null. An undeclared field counts. */
export async function breachOf(method: string, path: string, response: Response) {
  const type = response.headers.get('content-type') ?? '';
  if (type.includes('problem+json')) return problemBreach(response.status, await response.clone().json());
  const declaration = ROUTES.find(({ pattern }) => pattern.test(`${method} ${path.split('?')[0]}`))?.declaration;
  if (!declaration || !response.ok || 'mediaType' in declaration.reply) return null;
  const { reply, status = reply === noContent ? 204 : 200 } = declaration;
  if (response.status !== status) return `the status is ${response.status}, not ${status}`;
  const text = await response.clone().text();
  const body = text ? JSON.parse(text) : undefined;
  const { data, error } = reply.safeParse(body);
  if (error) return z.prettifyError(error);
  return isDeepStrictEqual(data, body) ? null : `it has a field that is not declared: ${text.slice(0, 2000)}`;
}
