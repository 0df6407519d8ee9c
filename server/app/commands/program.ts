// Every command. Each loads its heavy parts only when it runs, so that all of them start quickly.
import { Command } from 'commander';
import { VERSION } from '../../platform/relay/package.ts';
import { addCommand } from './add.ts';
import { backupCommand } from './backup.ts';
import { deployCommand } from './deploy.ts';
import { doctorCommand } from './doctor.ts';
import { exportCommand } from './export.ts';
import { metricsCommand } from './metrics.ts';
import { notifyCommand } from './notify.ts';
import { pairCommand } from './pair.ts';
import { restoreCommand } from './restore.ts';
import { serveCommand } from './serve.ts';
import { workerCommand } from './worker.ts';

export const program = new Command('earshot')
  .description('Your podcasts as a knowledge graph in your pocket')
  .version(VERSION)
  .addCommand(serveCommand, { isDefault: true });

for (const command of [
  addCommand,
  pairCommand,
  notifyCommand,
  exportCommand,
  backupCommand,
  restoreCommand,
  deployCommand,
  metricsCommand,
  workerCommand,
  doctorCommand,
]) {
  program.addCommand(command);
}
