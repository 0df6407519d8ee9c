// What the relay says of itself: that it is up, and its OpenAPI document.
import { z } from 'zod';
import { VERSION } from '../relay/package.ts';
import { route, type Access, type Route } from './route.ts';

export function aboutRoutes(allRoutes: () => Route[]): Route[] {
  return [
    route({
      method: 'GET',
      path: '/api/health',
      summary: 'Whether the relay is up',
      access: 'open',
      handle: () => ({ status: 'ok' }),
    }),
    route({
      method: 'GET',
      path: '/api/openapi.json',
      summary: 'The OpenAPI document of these routes',
      access: 'viewer',
      handle: () => describeApi(allRoutes()),
    }),
  ];
}

const SECURITY: Record<Access, object[]> = {
  open: [],
  viewer: [{ bearer: [] }, { cookie: [] }],
  operator: [{ bearer: [] }, { cookie: [] }],
  hook: [{ bearer: [] }, { hookToken: [] }],
};

const problem = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string(),
  detail: z.string(),
});

function jsonSchemaOf(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return described;
}

function describeOperation({ path, summary, access, query, body, status }: Route): object {
  const { properties = {}, required = [] } = query ? jsonSchemaOf(query) : {};
  return {
    summary,
    'x-access': access,
    security: SECURITY[access],
    parameters: [
      ...Array.from(path.matchAll(/[:*](\w+)/g), ([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(properties).map(([name, schema]) => ({
        name,
        in: 'query',
        required: required.includes(name),
        schema,
      })),
    ],
    requestBody: body && { content: { 'application/json': { schema: jsonSchemaOf(body) } } },
    responses: {
      [status ?? '2XX']: { description: 'Success' },
      default: {
        description: 'An RFC 9457 problem document',
        content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
      },
    },
  };
}

export function describeApi(routes: Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const each of routes) {
    (paths[each.path.replace(/[:*](\w+)/g, '{$1}')] ??= {})[each.method.toLowerCase()] = describeOperation(each);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Earshot relay', version: VERSION },
    paths,
    components: {
      schemas: { Problem: jsonSchemaOf(problem) },
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        cookie: { type: 'apiKey', in: 'cookie', name: 'earshot' },
        hookToken: { type: 'apiKey', in: 'query', name: 'token' },
      },
    },
  };
}
