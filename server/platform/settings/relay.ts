import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { httpUrl } from '../../../shared/contract/http-url.ts';
import { integer, setting, text } from './define.ts';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export const relaySettings = {
  EARSHOT_DATA_DIR: setting(
    text.optional().transform((folder) => resolve(folder ?? envPaths('earshot', { suffix: '' }).data)),
    "Folder for the database, keys and the embedded corpus. Default: `earshot` in the platform's user data folder.",
  ),
  EARSHOT_HOST: setting(text.default('127.0.0.1'), 'Address to listen on. Default `127.0.0.1`.'),
  EARSHOT_PORT: setting(integer(0, 65535).default(8090), 'Port to listen on; 0 takes a free one. Default 8090.'),
  EARSHOT_PUBLIC_URL: setting(
    httpUrl
      .refine((url) => !URL.canParse(url) || new URL(url).pathname === '/', { error: 'must have no path' })
      .optional(),
    "The relay's address as phones see it, for pairing links and notifications. Worked out in a codespace.",
  ),
  EARSHOT_TOKEN: setting(text.optional(), 'An operator bearer token, for scripts and commands.', { secret: true }),
  EARSHOT_URL: setting(
    httpUrl.optional(),
    'The relay that commands talk to. Default: the one running on the data folder.',
  ),
  EARSHOT_HOOK_SECRET: setting(
    text.optional(),
    "Proves a hook: as bearer token, as `?token=`, or as the sender's HMAC key. Generated when unset.",
    { secret: true },
  ),
  EARSHOT_HOOK_PORT: setting(integer(0, 65535).optional(), 'A second port that serves only `/hooks/*`.'),
  EARSHOT_LOG_LEVEL: setting(
    z.enum(LEVELS, { error: `must be one of ${LEVELS.join(', ')}` }).optional(),
    'Lowest level of the JSON log on standard error. Default `info`, or `warn` in a terminal.',
  ),
};
