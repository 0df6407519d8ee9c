// Checks of the outside services that the settings name. They only read, and need no running relay.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import type { Finding } from '../../../shared/contract/hosting.ts';
import type { Profile } from '../../../shared/understanding/profile.ts';
import { retirementAdvice, retirementInWords } from '../../../shared/understanding/retirement.ts';
import { githubOf, githubRepo, type GitHub } from '../../platform/github/client.ts';
import { findCodespace } from '../../platform/github/codespaces.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { databaseFile } from '../../platform/storage/data-folder.ts';
import { Database } from '../../platform/storage/database.ts';
import { allProfiles, profileOfSettings } from '../../understanding/models/profiles.ts';
import {
  datedListings,
  listedDates,
  retirementsOf,
  withListing,
  type ListedDates,
} from '../../understanding/models/retirements.ts';
import { backupRepoOf, requirePrivate } from '../backup/releases.ts';
import { healthFault } from '../hosting/health.ts';
import { check, fine, together, warning, type Verdict } from './check.ts';

const TIMEOUT_MS = 5000;

async function inspectQueue(url: string): Promise<Verdict> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, {
    lazyConnect: true,
    retryStrategy: null,
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
  });
  let cause = '';
  redis.on('error', (error: NodeJS.ErrnoException) => (cause = error.code ?? error.message));
  try {
    await redis.connect().catch(() => Promise.reject(new Error(`Redis does not answer (${cause})`)));
    const policy = /maxmemory_policy:(\S+)/.exec(await redis.info('memory'))?.[1] ?? 'noeviction';
    if (policy === 'noeviction') return fine('Redis answers.');
    return warning(`Redis may drop queued episodes (${policy}).`, 'Set its maxmemory-policy to noeviction.');
  } finally {
    redis.disconnect();
  }
}

/** A database that is missing or damaged leaves the profile from the settings. Another check reports the damage. */
function readProfiles(settings: Settings): { profiles: Profile[]; dates: ListedDates } {
  const file = databaseFile(settings.EARSHOT_DATA_DIR);
  const fromSettings = { profiles: [profileOfSettings(settings) ?? []].flat(), dates: {} };
  let db: Database | undefined;
  try {
    if (!existsSync(file)) return fromSettings;
    db = new Database(file);
    return { profiles: allProfiles({ db, settings }), dates: listedDates({ db }) };
  } catch {
    return fromSettings;
  } finally {
    db?.close();
  }
}

async function inspectModels(settings: Settings): Promise<Verdict | null> {
  const { profiles, dates: stored } = readProfiles(settings);
  if (profiles.length === 0) return null;
  const listings = await datedListings(profiles, AbortSignal.timeout(TIMEOUT_MS)).catch(() => []);
  const dates = listings.reduce((known, { url, listing }) => withListing(known, url, listing), stored);
  const found = profiles.flatMap((profile) => retirementsOf(profile, dates).map((one) => ({ profile, one })));
  if (found.length === 0) return fine('None is known to be retiring.');
  return warning(
    [...new Set(found.map(({ one }) => `${retirementInWords(one)}.`))].join('\n'),
    found.map(({ profile, one }) => retirementAdvice(profile, one)).join(' '),
  );
}

function needGitHub(settings: Settings): GitHub {
  const github = githubOf(settings);
  if (!github) throw new Error('There is no GitHub token');
  return github;
}

/** `withStack` is false where a running relay can ask its stack for more than whether it is up. */
export function checkServices(settings: Settings, withStack: boolean): Promise<Finding[]> {
  const { EARSHOT_STACK_URL: stack, EARSHOT_QUEUE_URL: queue, EARSHOT_CODESPACE: codespace } = settings;
  const repo = githubRepo(settings);
  return together([
    check('Stack', 'Check EARSHOT_STACK_URL, and that podcast_scraper is running.', async () => {
      if (!stack || !withStack) return null;
      const fault = await healthFault(stack.replace(/\/api$/, ''));
      if (fault) throw new Error(`The stack cannot be used: ${fault}`);
      return fine('It answers.');
    }),
    check('Queue', 'Check EARSHOT_QUEUE_URL, and that Redis is running.', () => (queue ? inspectQueue(queue) : null)),
    check('Models', 'Check them in Settings > Models and budget.', () => inspectModels(settings)),
    check(
      'GitHub',
      'Set EARSHOT_GITHUB_TOKEN to a token that may read and run Actions in EARSHOT_GITHUB_REPO.',
      async () => {
        // A workflow names its repository whether or not Earshot is meant to use it.
        if (!repo || (!settings.EARSHOT_GITHUB_REPO && !githubOf(settings))) return null;
        await needGitHub(settings).get(`/repos/${repo}/actions/runs?per_page=1`, z.object({}));
        return fine(`The workflows of ${repo} can be read.`);
      },
    ),
    check('Codespace', 'Set EARSHOT_GITHUB_TOKEN to a token with the codespace scope.', async () => {
      if (!codespace) return null;
      const found = await findCodespace(needGitHub(settings), codespace, repo);
      return found
        ? fine(`${found.name}: ${found.state}.`)
        : warning(`There is none named ${codespace}.`, '"earshot deploy" creates it.');
    }),
    check('Backup repository', 'Use a private repository, and a token that may write its contents.', async () => {
      if (!settings.EARSHOT_BACKUP_REPO) return null;
      await requirePrivate(backupRepoOf(settings, 0));
      return fine(`${settings.EARSHOT_BACKUP_REPO} is private.`);
    }),
  ]);
}
