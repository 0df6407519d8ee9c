// What the relay says of itself.
import { z } from 'zod';
import type { Declarations } from './declaration.ts';

export const ABOUT_ROUTES = {
  'GET /api/health': {
    summary: 'Whether the relay is up',
    access: 'open',
    reply: z.object({ status: z.literal('ok') }),
  },
  'GET /api/openapi.json': {
    summary: 'The OpenAPI document of these routes',
    access: 'viewer',
    reply: z.looseObject({ openapi: z.string() }),
  },
} satisfies Declarations;
