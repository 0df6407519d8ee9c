import { Command } from 'commander';
import { createPairing } from '../../platform/access/pairing.ts';
import { reportFault } from '../../platform/relay/relay.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { print, printPairing } from './terminal.ts';

export const serveCommand = new Command('serve').description('Run the relay and serve the app').action(async () => {
  const settings = parseSettings();
  const { startRelay } = await import('../start.ts');
  const { relay, stop } = await startRelay(settings);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => void stop().then(() => process.exit(0)));
  }
  process.on('unhandledRejection', (error) => reportFault(relay, error, 'unhandled rejection'));

  print(`\nEarshot is running at ${relay.publicUrl}\nIts data is in ${settings.EARSHOT_DATA_DIR}\n`);
  printPairing(createPairing(relay, 'operator'));
  if (relay.publicUrl.startsWith('http://localhost')) {
    print('\nThat link works on this computer. For a phone, see "On your phone" in the README.');
  }
});
