import { Command, Option } from 'commander';
import { ROLES, type Role } from '../../../shared/platform/roles.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { printPairing } from './terminal.ts';

export const pairCommand = new Command('pair')
  .description('Print a code that pairs one more device')
  .addOption(new Option('--role <role>', 'what the device may do').choices(ROLES).default('operator'))
  .action(async ({ role }: { role: Role }) => {
    printPairing(await askRelay(parseSettings(), 'POST /api/pairings', { body: { role } }));
  });
