import { z } from 'zod';
import { httpUrl } from '../../../shared/contract/http-url.ts';
import { integer, number, setting, text } from './define.ts';

const repository = text
  .transform((value) => value.replace(/^https:\/\/[^/]+\/|(\.git)?\/?$/g, ''))
  .refine((value) => /^[\w-]+\/(?!\.+$)[\w.-]+$/.test(value), { error: 'must be a repository, as owner/name' })
  .optional();

const sentryDsn = text
  .refine((dsn) => /^https?:\/\/\w+(:\w*)?@[^/]+\/(.+\/)?\d+$/.test(dsn) && URL.canParse(dsn), {
    error: 'must be a Sentry DSN, as https://key@host/project',
  })
  .optional();

const chatKind = z.enum(['slack', 'discord'], { error: 'must be slack or discord' });
const chatType = text.toLowerCase().pipe(chatKind).optional();
const secret = { secret: true };

export const hostingSettings = {
  EARSHOT_GITHUB_TOKEN: setting(
    text.optional(),
    'A GitHub token for workflows, codespaces, backups and comments. Default: `GITHUB_TOKEN`.',
    secret,
  ),
  EARSHOT_GITHUB_REPO: setting(
    repository,
    'The repository whose workflows are watched and run, as `owner/name`. Default: `GITHUB_REPOSITORY`.',
  ),
  GITHUB_TOKEN: setting(text.optional(), 'Set by Codespaces, and by a workflow that passes it on.', secret),
  GITHUB_REPOSITORY: setting(repository, 'Set by Codespaces and Actions.'),
  GITHUB_API_URL: setting(
    httpUrl.default('https://api.github.com'),
    "GitHub's REST API. Default `https://api.github.com`.",
  ),

  CODESPACE_NAME: setting(text.optional(), 'Set by Codespaces; gives the public address and the link that wakes it.'),
  GITHUB_CODESPACES_PORT_FORWARDING_DOMAIN: setting(
    text.default('app.github.dev'),
    'Set by Codespaces. Default `app.github.dev`.',
  ),
  EARSHOT_CODESPACE: setting(
    text.optional(),
    'Name or display name of the codespace that `earshot deploy` and Settings > Hosting control.',
  ),
  EARSHOT_DEPLOY_WEBHOOK_URL: setting(
    httpUrl.optional(),
    'A Slack or Discord webhook that gets the result of a deploy when the relay cannot be reached.',
    secret,
  ),
  EARSHOT_DEPLOY_WEBHOOK_TYPE: setting(chatType, '`slack` or `discord`. Default: told from the address.'),

  EARSHOT_BACKUP_REPO: setting(repository, 'A private repository whose Releases hold backups, as `owner/name`.'),
  EARSHOT_BACKUP_TOKEN: setting(
    text.optional(),
    "A token that may write that repository's contents. Default: the GitHub token.",
    secret,
  ),
  EARSHOT_BACKUP_HOURS: setting(
    number(0, 8760).default(24),
    'Hours between scheduled backups to `EARSHOT_BACKUP_REPO`; 0 turns the schedule off. Default 24.',
  ),
  EARSHOT_BACKUP_CORPUS: setting(
    text.optional(),
    "A corpus folder to back up in place of the embedded one, such as a remote stack's.",
  ),
  EARSHOT_BACKUP_PART_BYTES: setting(
    integer(1024, 2 ** 31 - 1).default(2 ** 31 - 1),
    'The largest file in a release; a bigger backup is split. Default: just under 2 GiB.',
  ),

  EARSHOT_SENTRY_DSN: setting(sentryDsn, "Sends the relay's and the app's errors to Sentry. Off when unset.", secret),
  EARSHOT_SENTRY_APP_DSN: setting(sentryDsn, "Another Sentry project for the app's errors.", secret),

  METRICS_WEBHOOK_URL: setting(
    httpUrl.optional(),
    'A Slack or Discord webhook for the errors that `earshot metrics compare` finds.',
    secret,
  ),
  METRICS_WEBHOOK_TYPE: setting(chatType, '`slack` or `discord`. Default: told from the address.'),
};
