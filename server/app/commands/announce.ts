// How a command in a workflow tells people what happened: through a relay's hooks, or straight to a chat.
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import type { sendDirect } from '../../events/channels/direct.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { printable } from './terminal.ts';

/** The settings with which `askRelay` calls the hooks of the relay at `origin`. */
export function asHookSender(settings: Settings, origin: string): Settings {
  const secret = settings.EARSHOT_HOOK_SECRET;
  if (!secret) throw new Problem('no-hook-secret', "Set EARSHOT_HOOK_SECRET to the relay's.");
  return { ...settings, EARSHOT_URL: origin, EARSHOT_TOKEN: secret };
}

export async function postToChat(
  url: string,
  kind: 'slack' | 'discord' | undefined,
  event: Parameters<typeof sendDirect>[2],
): Promise<void> {
  const direct = await import('../../events/channels/direct.ts');
  await direct.sendDirect(kind ?? (new URL(url).pathname.includes('/api/webhooks/') ? 'discord' : 'slack'), url, event);
}

/** Inside GitHub Actions: the run's page, and the start of the key under which a relay that polls GitHub knows it. */
export function workflowRun(): { link: string; key: string } | null {
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_RUN_ID, GITHUB_RUN_ATTEMPT = '1' } = process.env;
  if (!GITHUB_SERVER_URL || !GITHUB_RUN_ID) return null;
  return {
    link: `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/actions/runs/${GITHUB_RUN_ID}`,
    key: `run:${GITHUB_RUN_ID}:${GITHUB_RUN_ATTEMPT}`,
  };
}

/** Runs a step that must not fail the command. It prints why `work` failed, and resolves to whether it succeeded. */
export async function attempt(what: string, work: () => Promise<unknown>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    process.stderr.write(`Could not ${what}. ${printable(messageOf(error))}\n`);
    return false;
  }
}
