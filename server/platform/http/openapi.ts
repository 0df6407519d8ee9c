// The OpenAPI document, made from the routes' declarations.
import { z } from 'zod';
import { noContent, type Access } from '../../../shared/contract/declaration.ts';
import { problemSchema } from '../../../shared/contract/problems.ts';
import { VERSION } from '../relay/package.ts';
import type { Route } from './route.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;
type Components = Record<string, JsonSchema>;

const SECURITY: Record<Access, object[]> = {
  open: [],
  viewer: [{ bearer: [] }, { cookie: [] }],
  operator: [{ bearer: [] }, { cookie: [] }],
  hook: [{ bearer: [] }, { hookToken: [] }],
};

/** Schemas that have an id are moved to `components`, and referred to from where they stood. */
function describeSchema(schema: z.ZodType, io: 'input' | 'output', components: Components): JsonSchema {
  // Wrapped, so that a schema with an id becomes a reference even when it is the whole body.
  const { $defs, properties } = z.toJSONSchema(z.object({ schema }), {
    io,
    unrepresentable: 'any',
    override: ({ jsonSchema }) => {
      // A later version may add fields to a reply.
      if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  const text = JSON.stringify([properties?.schema, $defs ?? {}]).replaceAll('"#/$defs/', '"#/components/schemas/');
  const [described, named] = JSON.parse(text) as [JsonSchema, Components];
  Object.assign(components, named);
  return described;
}

function describeReply({ reply }: Route, components: Components): object {
  if (reply === noContent) return { description: 'Success, with no body' };
  const content =
    'mediaType' in reply
      ? { [reply.mediaType]: {} }
      : { 'application/json': { schema: describeSchema(reply, 'output', components) } };
  return { description: 'Success', content };
}

function describeOperation(route: Route, components: Components): object {
  const { path, summary, access, query, body, upload, status } = route;
  const { properties = {}, required = [] } = query ? describeSchema(query, 'input', components) : {};
  const content = body
    ? { 'application/json': { schema: describeSchema(body, 'input', components) } }
    : upload && { [upload]: {} };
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
    requestBody: content && { content },
    responses: {
      [status ?? '2XX']: describeReply(route, components),
      default: {
        description: 'An RFC 9457 problem document',
        content: { 'application/problem+json': { schema: describeSchema(problemSchema, 'output', components) } },
      },
    },
  };
}

export function describeApi(routes: Route[]): { openapi: string; [part: string]: unknown } {
  const paths: Record<string, Record<string, object>> = {};
  const schemas: Components = {};
  for (const route of routes) {
    const operations = (paths[route.path.replace(/[:*](\w+)/g, '{$1}')] ??= {});
    operations[route.method.toLowerCase()] = describeOperation(route, schemas);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Earshot relay', version: VERSION },
    paths,
    components: {
      schemas,
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        cookie: { type: 'apiKey', in: 'cookie', name: 'earshot' },
        hookToken: { type: 'apiKey', in: 'query', name: 'token' },
      },
    },
  };
}
