// Prometheus's figures, and the app's error reports.
import { z } from 'zod';
import { bytesOf, noContent, type Declarations } from './declaration.ts';

export const MONITORING_ROUTES = {
  'GET /metrics': {
    summary: 'Figures for Prometheus',
    access: 'viewer',
    reply: bytesOf('text/plain'),
  },
  'POST /api/errors': {
    summary: "Pass one of the app's errors on to Sentry, if that is set up",
    access: 'viewer',
    body: z.object({ name: z.string(), message: z.string(), stack: z.string() }),
    maxBytes: 32 * 2 ** 10,
    reply: noContent,
  },
} satisfies Declarations;
