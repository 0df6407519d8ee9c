// What only a running relay can tell of its set-up.
import type { Finding } from '../../../shared/contract/hosting.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { stackOf } from '../../corpus/stack/current.ts';
import { deliveryCounts } from '../../events/outbox/counts.ts';
import { listDevices } from '../../platform/access/devices.ts';
import { scrubberFor } from '../../platform/relay/log.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { backupHistory } from '../backup/scheduler.ts';
import { healthFault } from '../hosting/health.ts';
import { check, fine, together, warning, type Verdict } from './check.ts';
import { checkServices } from './services.ts';

const OLD_BACKUP_MS = 8 * 86_400_000;
const SHORTEST_SECRET = 16;

async function inspectAddress({ settings, publicUrl }: Pick<Relay, 'settings' | 'publicUrl'>): Promise<Verdict> {
  const fault = settings.EARSHOT_PUBLIC_URL && !settings.CODESPACE_NAME && (await healthFault(publicUrl));
  if (fault)
    return warning(
      `From the relay, at ${publicUrl} ${fault}.`,
      'Check EARSHOT_PUBLIC_URL, its DNS name and the proxy or tunnel.',
    );
  if (publicUrl.startsWith('https:')) return fine(publicUrl);
  return warning(
    `A phone cannot install the app or get pushes at ${publicUrl}.`,
    'Put HTTPS in front, and set EARSHOT_PUBLIC_URL to that address.',
  );
}

function inspectSecrets({ settings }: Pick<Relay, 'settings'>): Verdict | null {
  const names = ['EARSHOT_TOKEN', 'EARSHOT_HOOK_SECRET'] as const;
  const short = names.filter((name) => (settings[name]?.length ?? Infinity) < SHORTEST_SECRET);
  return short.length > 0
    ? warning(`${short.join(' and ')} could be guessed.`, 'Make a new one with "openssl rand -hex 32".')
    : null;
}

function inspectBackups(relay: Pick<Relay, 'db' | 'settings'>): Verdict {
  const { last } = backupHistory(relay);
  const fix = 'Run "earshot backup --out FILE", or set EARSHOT_BACKUP_REPO for a daily one.';
  if (!last)
    return warning(
      'There is none yet.',
      relay.settings.EARSHOT_BACKUP_REPO ? 'Run "earshot backup --upload" to try it.' : fix,
    );
  if (!last.ok) throw new Error(`The last one failed. ${last.summary}`);
  const detail = `The last one was ${ago(last.at)}.`;
  return Date.now() - Date.parse(last.at) > OLD_BACKUP_MS ? warning(detail, fix) : fine(detail);
}

function inspectDeliveries(relay: Pick<Relay, 'db'>): Verdict | null {
  const counts = deliveryCounts(relay);
  const failed = counts.filter(({ state }) => state === 'failed');
  if (failed.length === 0) return counts.length > 0 ? fine('None has failed.') : null;
  const detail = `Not delivered: ${failed.map((each) => `${each.count} by ${each.kind}`).join(', ')}.`;
  return warning(detail, 'Settings > Alert channels has each cause.');
}

export async function checkRelay(relay: Relay): Promise<Finding[]> {
  const scrub = scrubberFor(relay.settings);
  const findings = await together([
    check('Address', '', () => inspectAddress(relay)),
    check('Secrets', '', () => inspectSecrets(relay)),
    check('Devices', '', () => {
      const paired = listDevices(relay).filter(({ kind }) => kind === 'browser').length;
      return paired > 0
        ? fine(`${count(paired, 'device')} paired.`)
        : warning('None is paired.', 'Run "earshot pair".');
    }),
    check('Stack', 'Check EARSHOT_STACK_URL, EARSHOT_STACK_PATH and EARSHOT_STACK_KEY.', async () => {
      const { label, problem } = await stackOf(relay).probe();
      if (problem) throw new Error(problem.detail);
      return fine(`${label}.`);
    }),
    check('Alerts', '', () => inspectDeliveries(relay)),
    check('Backups', 'Put that right, and back up again.', () => inspectBackups(relay)),
    checkServices(relay.settings, false),
  ]);
  return findings.map((finding) => ({ ...finding, detail: scrub(finding.detail) }));
}
