import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { backupStatus, recordBackup, scheduleBackups, startBackup } from './scheduler.ts';

export const backupFeature: Feature = {
  start: scheduleBackups,
  routes: [
    route({
      method: 'GET',
      path: '/api/backup',
      summary: 'Where backups go, when the next is due and how the last went',
      access: 'operator',
      handle: ({ relay }) => backupStatus(relay),
    }),
    route({
      method: 'POST',
      path: '/api/backup',
      summary: 'Start a backup to the private repository, unless one is running',
      access: 'operator',
      status: 202,
      handle: ({ relay }) => {
        if (!relay.settings.EARSHOT_BACKUP_REPO) {
          throw new Problem('no-backup-repo', 'Set EARSHOT_BACKUP_REPO on the relay to a private repository.');
        }
        void startBackup(relay);
        return backupStatus(relay);
      },
    }),
    route({
      method: 'POST',
      path: '/api/backup/outcomes',
      summary: 'Record how a backup made by `earshot backup` went, and raise its event',
      access: 'operator',
      body: z.object({
        ok: z.boolean(),
        summary: z.string().max(8000),
        link: z.url({ protocol: /^https?$/ }).nullable(),
      }),
      handle: ({ relay, body }) => recordBackup(relay, body),
    }),
  ],
};
