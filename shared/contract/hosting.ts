// Where the relay runs, the check of its set-up, and what it can control on GitHub.
import { z } from 'zod';
import { noContent, pageSchema, time, type Declarations } from './declaration.ts';

/** What a phone knows of where the relay runs, even when it cannot reach it. */
export const deploymentSchema = z
  .object({
    wakeUrl: z.string().nullable().describe('Where to wake the relay, when it runs in a codespace.'),
    reportsErrors: z.boolean().describe("Whether the relay passes the app's errors on to Sentry."),
  })
  .meta({ id: 'Deployment' });
export type Deployment = z.infer<typeof deploymentSchema>;

const hostingSchema = z
  .object({
    version: z.string(),
    publicUrl: z.string(),
    inCodespace: z.boolean().describe('Whether this relay itself runs in a codespace.'),
    repo: z
      .string()
      .nullable()
      .describe('The repository whose workflows the relay can run, if it has one and a token.'),
    codespace: z
      .string()
      .nullable()
      .describe('The codespace that the relay can wake and stop, if it has one and a token.'),
  })
  .meta({ id: 'Hosting' });

/** The result of one check of the set-up. */
export const findingSchema = z
  .object({
    name: z.string().describe('What was checked.'),
    level: z.enum(['ok', 'warning', 'error']),
    detail: z.string(),
    fix: z.string().nullable().describe('What to do about the finding, or null when all is well.'),
  })
  .meta({ id: 'Finding' });
export type Finding = z.infer<typeof findingSchema>;

export const codespaceStatusSchema = z
  .object({
    name: z.string(),
    state: z.string().describe("GitHub's word, such as `Available` or `Shutdown`."),
    editorUrl: z.string(),
    appUrl: z.string(),
    lastUsedAt: time.nullable(),
  })
  .meta({ id: 'CodespaceStatus' });
export type CodespaceStatus = z.infer<typeof codespaceStatusSchema>;

export const workflowRunSchema = z
  .object({
    id: z.number(),
    workflow: z.string(),
    title: z.string(),
    branch: z.string().nullable(),
    state: z.enum(['running', 'succeeded', 'failed', 'cancelled', 'skipped']),
    url: z.string(),
    at: time,
  })
  .meta({ id: 'WorkflowRun' });
export type WorkflowRun = z.infer<typeof workflowRunSchema>;

export const HOSTING_ROUTES = {
  'GET /api/hosting': {
    summary: 'Where the relay runs, and what it can control on GitHub',
    access: 'operator',
    reply: hostingSchema,
  },
  'GET /api/hosting/checks': {
    summary: "Check the relay's set-up and the services that it uses",
    access: 'operator',
    reply: pageSchema(findingSchema),
  },
  'GET /api/hosting/codespace': {
    summary: "The codespace's state",
    access: 'operator',
    reply: codespaceStatusSchema,
  },
  'POST /api/hosting/codespace/wake': {
    summary: 'Ask GitHub to wake the codespace',
    access: 'operator',
    reply: noContent,
  },
  'POST /api/hosting/codespace/stop': {
    summary: 'Ask GitHub to stop the codespace',
    access: 'operator',
    reply: noContent,
  },
  'GET /api/hosting/runs': {
    summary: "The repository's ten latest workflow runs",
    access: 'operator',
    reply: pageSchema(workflowRunSchema),
  },
  'POST /api/hosting/runs': {
    summary: 'Run the deploy or the backup workflow',
    access: 'operator',
    body: z.object({ workflow: z.enum(['deploy', 'backup']) }),
    reply: noContent,
  },
  'POST /api/hosting/runs/:id/rerun': {
    summary: 'Run a finished workflow again',
    access: 'operator',
    reply: noContent,
  },
} satisfies Declarations;
