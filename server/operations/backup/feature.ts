import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { backupStatus, recordBackup, scheduleBackups, startBackup } from './scheduler.ts';

export const backupFeature: Feature = {
  start: scheduleBackups,
  routes: [
    route('GET /api/backup', ({ relay }) => backupStatus(relay)),
    route('POST /api/backup', ({ relay }) => {
      if (!relay.settings.EARSHOT_BACKUP_REPO) {
        throw new Problem('no-backup-repo', 'Set EARSHOT_BACKUP_REPO on the relay to a private repository.');
      }
      void startBackup(relay);
      return backupStatus(relay);
    }),
    route('POST /api/backup/outcomes', ({ relay, body }) => recordBackup(relay, body)),
  ],
};
