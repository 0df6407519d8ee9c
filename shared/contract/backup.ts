// Backups to a private repository.
import { z } from 'zod';
import { noContent, time, type Declarations } from './declaration.ts';

export const backupOutcomeSchema = z
  .object({
    ok: z.boolean(),
    summary: z.string().describe('What was saved and where, or why nothing was.'),
    link: z.string().nullable(),
  })
  .meta({ id: 'BackupOutcome' });
export type BackupOutcome = z.infer<typeof backupOutcomeSchema>;

export const backupStatusSchema = z
  .object({
    repo: z.string().nullable(),
    running: z.boolean(),
    nextAt: time.nullable().describe('Null with no schedule.'),
    last: backupOutcomeSchema.extend({ at: time }).nullable(),
    succeededAt: time.nullable(),
  })
  .meta({ id: 'BackupStatus' });
export type BackupStatus = z.infer<typeof backupStatusSchema>;

export const BACKUP_ROUTES = {
  'GET /api/backup': {
    summary: 'Where backups go, when the next is due and how the last went',
    access: 'operator',
    reply: backupStatusSchema,
  },
  'POST /api/backup': {
    summary: 'Start a backup to the private repository, unless one is running',
    access: 'operator',
    status: 202,
    reply: backupStatusSchema,
  },
  'POST /api/backup/outcomes': {
    summary: 'Record how a backup made by `earshot backup` went, and raise its event',
    access: 'operator',
    body: z.object({
      ok: z.boolean(),
      summary: z.string().max(8000),
      link: z.url({ protocol: /^https?$/ }).nullable(),
    }),
    reply: noContent,
  },
} satisfies Declarations;
