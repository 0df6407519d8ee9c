import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../../shared/platform/problem.ts';
import type { Tunnel } from '../../operations/hosting/gh.ts';
import type { PollOptions } from '../../operations/hosting/health.ts';
import { CODESPACE_PORT, forwardedUrl } from '../../operations/hosting/public-url.ts';
import type { Publication } from '../../operations/hosting/publish.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings, type Settings } from '../../platform/settings/parse.ts';
import { asHookSender, attempt, postToChat, workflowRun } from './announce.ts';
import { print } from './terminal.ts';

interface Options extends PollOptions {
  codespace?: string;
  healthUrl?: string;
}

function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number of seconds above 0.');
  return Number(text);
}

function origin(text: string): string {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('It must be an http(s) address.');
  return new URL(text).origin;
}

/** Reports the result to the first of `relays` that takes it, or else to the chat. */
async function announce(settings: Settings, relays: string[], ok: boolean, body: string): Promise<void> {
  const run = workflowRun();
  const event = ok
    ? ({ type: 'deploy.succeeded', severity: 'info', title: 'Deploy succeeded' } as const)
    : ({ type: 'deploy.failed', severity: 'error', title: 'Deploy failed' } as const);
  const key = run && `${run.key}:${ok ? 'succeeded' : 'failed'}`;
  const sent = { ...event, body, link: run?.link, key, group: 'deploy' };
  for (const relay of relays) {
    if (
      await attempt('tell the relay', () =>
        askRelay(asHookSender(settings, relay), 'POST /hooks/event', { body: sent }),
      )
    )
      return;
  }
  const { EARSHOT_DEPLOY_WEBHOOK_URL: url, EARSHOT_DEPLOY_WEBHOOK_TYPE: kind } = settings;
  if (url) await attempt('tell the chat', () => postToChat(url, kind, sent));
}

async function deploy({ codespace: given, healthUrl, ...polling }: Options): Promise<void> {
  const settings = parseSettings();
  const wanted = given ?? settings.EARSHOT_CODESPACE;
  if (!wanted) throw new Error('Name the codespace with --codespace, or set EARSHOT_CODESPACE.');
  const { deployCodespace } = await import('../../operations/hosting/deploy.ts');
  const { tunnelTo } = await import('../../operations/hosting/gh.ts');
  const { awaitHealth } = await import('../../operations/hosting/health.ts');
  const relays = settings.EARSHOT_URL ? [settings.EARSHOT_URL] : [];
  let tunnel: Tunnel | undefined;
  try {
    const { name, isNew } = await deployCodespace(settings, wanted, { interval: polling.interval, say: print });
    const relay = healthUrl ?? (tunnel = await tunnelTo(settings, name));
    await awaitHealth(relay, polling);
    const address = forwardedUrl(settings, name, CODESPACE_PORT);
    const summary = isNew
      ? `Created ${name}. It has a new address and no data: restore a backup, then install and pair again at ${address}`
      : `Rebuilt ${name}, and its relay is healthy at ${address}`;
    print(summary);
    await announce(settings, [...relays, typeof relay === 'string' ? relay : relay.url], true, summary);
  } catch (error) {
    await announce(settings, relays, false, messageOf(error));
    throw error;
  } finally {
    tunnel?.close();
  }
}

const imageCommand = new Command('image')
  .description(
    'Push a built image as sha-<short> and main or pr-<n>, unless it is unlisted or holds a .env or key file',
  )
  .argument('<image>', 'a local image, as name:tag')
  .requiredOption('--to <registry>', 'where it goes, such as ghcr.io/owner')
  .addOption(new Option('--commit <hash>', 'the commit it was built from').env('GITHUB_SHA').makeOptionMandatory())
  .addOption(new Option('--ref <ref>', "the branch's or pull request's git ref").env('GITHUB_REF').default(''))
  .option('--list <file>', 'the images that may be published', 'compose/published-images.txt')
  .action(async (image: string, publication: Publication) => {
    const { publishImage } = await import('../../operations/hosting/publish.ts');
    for (const target of await publishImage(image, publication)) print(`Published ${target}`);
  });

export const deployCommand = new Command('deploy')
  .description('Rebuild and wake the codespace, or create it if it is gone, then wait for its relay and report')
  .option('--codespace <name>', 'its name or display name (default: EARSHOT_CODESPACE)')
  .option(
    '--health-url <url>',
    "where its relay answers (default: its private port, through GitHub's gh program)",
    origin,
  )
  .option('--timeout <seconds>', 'how long the relay has to become healthy', seconds, 300)
  .option('--interval <seconds>', 'time between looks', seconds, 5)
  .action(deploy)
  .addCommand(imageCommand);
