// Every check that a command can make: of the settings, this machine, the relay if one runs, and outside services.
import type { Finding } from '../../../shared/contract/hosting.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings, SETTINGS, type Settings } from '../../platform/settings/parse.ts';
import { readContact } from '../../platform/storage/data-folder.ts';
import { healthFault } from '../hosting/health.ts';
import { check, fine, warning } from './check.ts';
import { checkMachine, checkPort } from './machine.ts';
import { checkServices } from './services.ts';

/** Docker Compose reads these variables, from the file that it also hands to the relay. */
const COMPOSE_NAMES = ['EARSHOT_IMAGE', 'EARSHOT_TAG'];
const RANK = { ok: 0, warning: 1, error: 2 };

function checkSettings(): Promise<Finding[]> {
  return check('Settings', 'Correct or unset them.', () => {
    parseSettings();
    const known = [...Object.keys(SETTINGS), ...COMPOSE_NAMES];
    const unknown = Object.keys(process.env).filter((name) => name.startsWith('EARSHOT_') && !known.includes(name));
    if (unknown.length === 0) return fine('All are valid.');
    return warning(`Earshot has no setting ${unknown.join(' or ')}.`, 'Check the spelling against the reference.');
  });
}

async function askForFindings(settings: Settings): Promise<Finding[]> {
  // A relay that was killed leaves its address behind.
  const local = readContact(settings.EARSHOT_DATA_DIR)?.url;
  const url = settings.EARSHOT_URL ?? (local && !(await healthFault(local)) ? local : null);
  if (!url) return checkPort(settings);
  let findings: Finding[] = [];
  const own = await check('Relay', 'Start it, or correct EARSHOT_URL and EARSHOT_TOKEN.', async () => {
    findings = (await askRelay(settings, 'GET /api/hosting/checks')).items;
    return fine(`Running at ${url}`);
  });
  return [...own, ...findings];
}

export async function examine(): Promise<Finding[]> {
  const first = await checkSettings();
  if (first[0]?.level === 'error') return first;
  const settings = parseSettings();
  const [machine, relay] = [await checkMachine(settings), await askForFindings(settings)];
  const services = await checkServices(settings, !relay.some(({ name }) => name === 'Stack'));
  // The relay's settings and this shell's can differ. Of two findings on one thing the worse is shown.
  const worst = new Map<string, Finding>();
  for (const finding of [...first, ...machine, ...relay, ...services]) {
    const earlier = worst.get(finding.name);
    if (!earlier || RANK[finding.level] > RANK[earlier.level]) worst.set(finding.name, finding);
  }
  return [...worst.values()];
}
