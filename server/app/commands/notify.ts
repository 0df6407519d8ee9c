import { buffer } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { Command, Option } from 'commander';
import { EVENT_TYPES, SEVERITIES } from '../../../shared/events/event.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { print } from './terminal.ts';

/** The end of a piped log is what tells why it failed, and an event holds 8,000 characters. */
const PIPED_CHARACTERS = 7900;

async function pipedText(): Promise<string> {
  const { decodeText } = await import('../../../shared/platform/text/decode.ts');
  const whole = stripVTControlCharacters(decodeText(await buffer(process.stdin)));
  return whole.length > PIPED_CHARACTERS ? `…${whole.slice(-PIPED_CHARACTERS)}` : whole;
}

export const notifyCommand = new Command('notify')
  .description('Raise an event, which goes to the inbox and every channel')
  .argument('<title>', 'what happened, in a line')
  .argument('[body]', 'more about it; - reads standard input')
  .option('--body <text>', 'the same as the second argument')
  .addOption(new Option('--severity <severity>', "default: the type's own").choices(SEVERITIES))
  .addOption(new Option('--type <type>', 'for filters and mutes').choices(EVENT_TYPES).default('custom'))
  .option('--link <link>', 'what a tap opens: a path in the app, or an http(s) address')
  .option('--key <key>', 'the same key is one event, however often it is sent')
  .option('--group <group>', 'replaces the notification before it in the same group')
  .action(async (title: string, second: string | undefined, options: Record<string, string | undefined>) => {
    const settings = parseSettings();
    const given = second ?? options.body;
    const sent = { ...options, title, body: given === '-' ? await pipedText() : given };
    // A build server may be trusted with the hook secret and with nothing more.
    const asHook = settings.EARSHOT_URL && !settings.EARSHOT_TOKEN && settings.EARSHOT_HOOK_SECRET;
    const event = asHook
      ? await askRelay({ ...settings, EARSHOT_TOKEN: asHook }, 'POST /hooks/event', { body: sent })
      : await askRelay(settings, 'POST /api/events', { body: sent });
    print(`Stored as ${event.id}.`);
  });
