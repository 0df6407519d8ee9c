import { httpUrl } from '../../../shared/contract/http-url.ts';
import { number, setting, text } from './define.ts';

export const stackSettings = {
  EARSHOT_STACK_URL: setting(
    httpUrl.optional(),
    'The address of a podcast_scraper server. Unset, the relay uses its built-in stack.',
  ),
  EARSHOT_STACK_PATH: setting(
    text.default('.'),
    "The corpus folder on that server: its output folder or one inside it. Default `.`, the server's own.",
  ),
  EARSHOT_STACK_KEY: setting(
    text.regex(/^[ -~]+$/, { error: 'must have only plain ASCII characters' }).optional(),
    "That server's `APP_OPERATOR_API_KEY`, if it has one.",
    { secret: true },
  ),
  EARSHOT_STACK_POLL_SECONDS: setting(
    number(0.05).default(15),
    "How often that server's jobs are looked at; five times as often while one is running. Default 15.",
  ),
  EARSHOT_STACK_TIMEOUT_SECONDS: setting(
    number(0.1, 3600).default(30),
    'How long that server may stay silent before a request to it is given up. Default 30.',
  ),
  EARSHOT_MIRROR_SECONDS: setting(
    number(0.05).default(60),
    'How often the corpus is checked for changes that no job announced; less often if listing it is slow. Default 60.',
  ),
};
