// A build's relay and commands, seen only from outside, with the shape of all that they say noted down.
import { until } from '../../support/loopback.ts';
import { clientOf, spawnEarshot, testEnvironment, type Environment } from '../../support/relay.ts';
import { statementsOf } from '../shapes.ts';

/** Of the routes that a request fits, the one with the fewest parameters. Only the stack's proxy takes slashes in one. */
function routeOf(routes: string[], method: string, path: string) {
  const fits = (route: string) =>
    new RegExp(`^${route.replace('{route}', '.+').replace(/\{\w+\}/g, '[^/]+')}$`).test(
      `${method} ${path.split('?')[0]}`,
    );
  return routes.filter(fits).sort((a, b) => a.split('{').length - b.split('{').length)[0]!;
}

export async function visit(bin: string | undefined, settings: Environment) {
  const environment = testEnvironment(settings);
  const { child, output } = spawnEarshot(['serve'], environment, bin);
  const [listening] = await until(() => {
    if (child.exitCode !== null) throw new Error(`The relay did not start: ${output.stderr}`);
    return output.stdout.includes('Pairing code') && /.*"listening".*/.exec(output.stderr);
  });
  // Its own calls note nothing, so they serve for waiting: what a poll sees on the way differs from run to run.
  const client = clientOf(JSON.parse(listening).url);
  const description = await client.api('GET', '/api/openapi.json');
  const routes = Object.entries<object>(description.paths).flatMap(([path, operations]) =>
    Object.keys(operations).map((method) => `${method.toUpperCase()} ${path}`),
  );

  const statements: string[] = [];
  const note = (name: string, value: unknown) => void statements.push(...statementsOf(name, value));
  // The rest of the description is the subject of `surface.test.ts`.
  note('GET /api/openapi.json 200', { ...description, paths: {}, components: {} });

  /** Notes a reply that must be a success. */
  const noteReply = async (method: string, path: string, response: Response) => {
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    const body = text ? JSON.parse(text) : undefined;
    note(`${routeOf(routes, method, path)} ${response.status}`, body);
    return body;
  };
  const call = async (...request: Parameters<typeof client.request>) =>
    noteReply(request[0], request[1], await client.request(...request));

  /** Notes a problem document, under its status, code and media type. */
  const refused = async (...request: Parameters<typeof client.request>) => {
    const response = await client.request(...request);
    if (response.ok) throw new Error(`${request[0]} ${request[1]} was not refused.`);
    const problem = await response.json();
    note(`${response.headers.get('content-type')?.split(';')[0]} ${response.status} ${problem.code}`, problem);
  };

  /** Notes what a new phone would be sent. Each fact has a shape of its own. */
  const noteRecords = async () => {
    for (let page: any = { cursor: '', remaining: 1 }; page.remaining > 0;) {
      page = await client.api('GET', `/api/sync?cursor=${page.cursor}`);
      const changes = page.changes.filter(({ value }: any) => value);
      note('GET /api/sync 200', { ...page, changes: changes.map((change: any) => ({ ...change, value: {} })) });
      for (const { kind, id, value } of changes) note(`record ${kind}${kind === 'facts' ? ` ${id}` : ''}`, value);
    }
  };

  const command = (args: string[], more: Environment = {}) =>
    spawnEarshot(args, { ...environment, ...more }, bin).ended;
  return { client, routes, statements, note, noteReply, call, refused, noteRecords, command };
}
export type Visit = Awaited<ReturnType<typeof visit>>;
