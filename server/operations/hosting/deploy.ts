// Brings a codespace to the newest code and has it running: rebuilt if it exists, created if it is gone.
import { setTimeout as delay } from 'node:timers/promises';
import { Problem } from '../../../shared/platform/problem.ts';
import { githubOf, githubRepo, type GitHub } from '../../platform/github/client.ts';
import {
  createCodespace,
  findCodespace,
  readCodespace,
  startCodespace,
  type Codespace,
} from '../../platform/github/codespaces.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { beginRebuild, tunnelTo } from './gh.ts';
import { awaitHealth } from './health.ts';

const BUILD_TIMEOUT_MS = 20 * 60_000;
/** How many polls a rebuild gets to show in the codespace's state. Until it does, the old relay still answers. */
const POLLS_FOR_REBUILD = 12;
const DEAD_STATES = ['Failed', 'Deleted', 'Moved', 'Archived'];

function requireGitHub(settings: Settings): GitHub {
  const github = githubOf(settings, { patienceMs: 300_000 });
  if (!github) throw new Problem('no-github', 'Set EARSHOT_GITHUB_TOKEN to a token with the codespace scope.');
  return github;
}

interface Watcher {
  /** The seconds between polls. */
  interval: number;
  say: (line: string) => void;
}

async function awaitRunning(github: GitHub, name: string, { interval, say }: Watcher): Promise<void> {
  const deadline = Date.now() + BUILD_TIMEOUT_MS;
  for (let last = ''; ; await delay(interval * 1000)) {
    const { state } = await readCodespace(github, name);
    if (state !== last) say(`${name}: ${state}`);
    if (state === 'Available') return;
    if (DEAD_STATES.includes(state) || Date.now() > deadline) {
      throw new Problem('codespace-failed', `The codespace ${name} did not start: GitHub says it is ${state}.`);
    }
    if (state === 'Shutdown' && last !== state) await startCodespace(github, name);
    last = state;
  }
}

export async function deployCodespace(
  settings: Settings,
  wanted: string,
  watcher: Watcher,
): Promise<Codespace & { isNew: boolean }> {
  const [github, repo] = [requireGitHub(settings), githubRepo(settings)];
  const existing = await findCodespace(github, wanted, repo);
  let codespace = existing;
  if (codespace) {
    watcher.say(`Rebuilding ${codespace.name}`);
    await beginRebuild(settings, codespace.name);
    for (let poll = 0; poll < POLLS_FOR_REBUILD; poll++) {
      if ((await readCodespace(github, codespace.name)).state !== 'Available') break;
      await delay(watcher.interval * 1000);
    }
  } else {
    if (!repo) throw new Problem('no-repo', `There is no codespace ${wanted}. Set EARSHOT_GITHUB_REPO to create it.`);
    watcher.say(`There is no codespace ${wanted}; creating it`);
    codespace = await createCodespace(github, repo, wanted);
  }
  await awaitRunning(github, codespace.name, watcher);
  return { ...codespace, isNew: !existing };
}

/** Wakes the codespace, and gives `work` an address at which its relay answers. */
export async function withCodespaceRelay<Result>(
  settings: Settings,
  wanted: string,
  say: Watcher['say'],
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const github = requireGitHub(settings);
  const codespace = await findCodespace(github, wanted, githubRepo(settings));
  if (!codespace) throw new Problem('no-codespace', `GitHub has no codespace named ${wanted}.`);
  await awaitRunning(github, codespace.name, { interval: 2, say });
  const tunnel = await tunnelTo(settings, codespace.name);
  try {
    await awaitHealth(tunnel, { interval: 2, timeout: 300 });
    return await work(tunnel.url);
  } finally {
    tunnel.close();
  }
}
