import { httpUrl } from '../../../shared/contract/http-url.ts';
import { list, number, setting, text } from './define.ts';

export const feedsSettings = {
  EARSHOT_ALLOW_HOSTS: setting(
    list.default([]),
    'Comma-separated hosts that feeds and push endpoints may use although private or plain http. The entry `!*` refuses every host that is not listed.',
  ),
  EARSHOT_DIRECTORY_URL: setting(
    httpUrl.optional(),
    "Replaces the origin of Apple's podcast directory, `https://itunes.apple.com`; trusted as given.",
  ),
  EARSHOT_REFRESH_MINUTES: setting(
    number(0).default(60),
    'How often each subscription is checked for new episodes; 0 checks only when asked. Default 60.',
  ),
  EARSHOT_IMPORT_DIR: setting(text.optional(), 'The only folder from which the relay reads `file:` addresses.'),
};
